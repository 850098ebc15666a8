#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "host/model/sample.hpp"

namespace kitrig::device {

// A byte stream to and from a probe. Any call throws RigError once the device is gone.
class Transport {
public:
    virtual ~Transport() = default;

    // For messages, such as "usb:1A2B3C" or "serial:/dev/ttyACM0".
    virtual std::string name() const = 0;

    // The clock for deadlines: the host's, or simulated time on a virtual bench.
    virtual Time now() const = 0;

    // True if the probe runs on between calls, as real hardware does. A thread of the link's own
    // then makes every read and write, while now() may be called from any thread.
    virtual bool is_real_time() const { return false; }

    // Returns as soon as there are bytes, or 0 after `timeout`. The buffer holds at least 512.
    virtual std::size_t read(std::span<std::uint8_t> buffer, Time timeout) = 0;

    // Returns how many bytes were taken before `timeout`.
    virtual std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) = 0;
};

}  // namespace kitrig::device
