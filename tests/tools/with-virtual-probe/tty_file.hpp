#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "host/bench/simulated_chip.hpp"
#include "tests/tools/with-virtual-probe/testbed.hpp"
#include "tests/tools/with-virtual-probe/traffic.hpp"

namespace kitrig {

// Plays the kernel's cdc_acm driver between a pseudo-terminal and the device.
class TtyFile final : public DeviceFile {
public:
    explicit TtyFile(int pty_master);
    ~TtyFile() override;
    TtyFile(const TtyFile&) = delete;
    TtyFile& operator=(const TtyFile&) = delete;

    void opened(Client* client) override;
    long handle_ioctl(Client* client) override;

    Traffic poll_clients();
    void exchange(bench::SimulatedChip& device);
    void hang_up();

private:
    // A packet, or else a new state of DTR and RTS: they must reach the device in order.
    struct Outgoing {
        std::vector<std::uint8_t> packet;
        int modem_lines = 0;
    };

    void forget_closed_clients();
    void collect_output();
    void set_modem_lines(int lines);
    void send_to(bench::SimulatedChip& device);
    void receive_from(bench::SimulatedChip& device);

    std::mutex mutex_;
    int master_;
    int slave_;  // only to see what the client has not read
    std::vector<GRef<Client>> clients_;
    std::deque<Outgoing> outgoing_;
    std::vector<std::uint8_t> incoming_;
    int modem_lines_ = 0;
    bool has_written_ = false;
    bool is_hung_up_ = false;
};

}  // namespace kitrig
