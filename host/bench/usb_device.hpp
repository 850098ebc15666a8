#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "host/model/sample.hpp"

namespace kitrig::bench {

struct UsbSetup {
    std::uint8_t request_type = 0;
    std::uint8_t request = 0;
    std::uint16_t value = 0;
    std::uint16_t index = 0;
    std::uint16_t length = 0;
};

// A simulated USB device as its host controller sees it, already addressed and configured. Time
// passes only inside these calls, which must all come from one thread.
class UsbDevice {
public:
    virtual ~UsbDevice() = default;

    virtual Time now() const = 0;
    virtual void run_for(Time span) = 0;

    // A whole control transfer. Gives the data stage of a read, or nothing on a stall.
    virtual std::optional<std::vector<std::uint8_t>> control(
        const UsbSetup& setup, std::span<const std::uint8_t> data) = 0;

    // One bulk packet of up to 64 bytes. A NAK gives 0 or false.
    virtual std::size_t read_packet(std::uint8_t endpoint, std::span<std::uint8_t> packet) = 0;
    virtual bool write_packet(std::uint8_t endpoint, std::span<const std::uint8_t> packet) = 0;
};

}  // namespace kitrig::bench
