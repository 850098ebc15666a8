#pragma once

#include <linux/usbdevice_fs.h>

#include "host/bench/simulated_chip.hpp"
#include "tests/tools/with-virtual-probe/testbed.hpp"

namespace kitrig {

// A control or bulk transfer that a client has submitted: the kernel's "USB request block".
class Urb {
public:
    // Reads it from the client's current ioctl. Throws std::runtime_error if it is malformed.
    explicit Urb(DeviceFile::Client* client);

    DeviceFile::Client* client() const { return client_; }
    unsigned long client_address() const { return header_->client_addr; }
    std::uint8_t endpoint() const { return fields().endpoint; }
    bool is_bulk_in() const;

    // Moves one bulk packet, or a whole control transfer. True once the transfer is over.
    bool advance(bench::SimulatedChip& device);
    void fail(int error_number) { fields().status = -error_number; }

    // Makes this the result of the client's current REAPURB.
    void hand_back() const;

private:
    usbdevfs_urb& fields() const { return view_as<usbdevfs_urb>(header_); }
    std::span<std::uint8_t> buffer() const;
    void run_control(bench::SimulatedChip& device);
    bool read_packet(bench::SimulatedChip& device);
    bool write_packet(bench::SimulatedChip& device);

    DeviceFile::Client* client_;
    ClientMemory header_;
    ClientMemory buffer_;
};

}  // namespace kitrig
