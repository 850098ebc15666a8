#pragma once

#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <vector>

#include "tests/tools/with-virtual-probe/traffic.hpp"
#include "tests/tools/with-virtual-probe/urb.hpp"

namespace kitrig {

// Plays the kernel behind /dev/bus/usb/BUS/ADDRESS, for libusb.
class UsbfsFile final : public DeviceFile {
public:
    // Replaces the mock file at `real_path`. `on_driver` hears when cdc_acm is attached or
    // detached.
    UsbfsFile(const std::filesystem::path& real_path, std::function<void(bool)> on_driver);
    ~UsbfsFile() override;
    UsbfsFile(const UsbfsFile&) = delete;
    UsbfsFile& operator=(const UsbfsFile&) = delete;

    void opened(Client* client) override;
    long handle_ioctl(Client* client) override;

    Traffic poll_clients();
    void exchange(bench::SimulatedChip& device);
    void unplug();

private:
    long dispatch(Client* client);
    long claim(Client* client, unsigned interface);
    long release(Client* client, unsigned interface);
    long name_driver(usbdevfs_getdriver& query) const;
    long command_driver(int command);
    long submit(Client* client);
    long discard(Client* client);
    long reap(Client* client);
    void set_driver(bool attached);
    void forget_closed_clients();
    void show_readiness();

    std::mutex mutex_;
    std::function<void(bool)> on_driver_;
    int fifo_ = -1;
    std::vector<GRef<Client>> clients_;
    std::map<unsigned, Client*> claims_;
    std::list<Urb> pending_;
    std::list<Urb> finished_;
    bool shows_ready_ = true;
    bool has_driver_ = true;
    bool has_written_ = false;
    bool is_unplugged_ = false;
};

}  // namespace kitrig
