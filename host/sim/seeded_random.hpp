#pragma once

#include <cstdint>

#include "emu/base/noise.hpp"
#include "host/model/sample.hpp"

namespace kitrig::sim {

// Seeded random numbers that are the same with every compiler. Each purpose has a stream of its
// own, apart from those of the board's RAM and floating reads.
class SeededRandom {
public:
    enum class Purpose : std::uint64_t { clock = 1, relay, delays, roughness, spikes, openings };

    SeededRandom(std::uint64_t seed, Purpose purpose)
        : seed_(seed), next_(static_cast<std::uint64_t>(purpose) << 60) {}

    double between(double low, double high) {
        double fraction = 0;
        for (int byte = 0; byte < 4; ++byte) {
            fraction = (fraction + emu::noise_byte(seed_, next_++)) / 256;
        }
        return low + fraction * (high - low);
    }

    Time between(Time low, Time high) {
        return from_seconds(between(to_seconds(low), to_seconds(high)));
    }

    // From a call on the host to the wire, or back: up to a USB frame, and now and then two.
    Time usb_delay() {
        const std::chrono::milliseconds longest(between(0, 1) < 0.05 ? 2 : 1);
        return between(std::chrono::microseconds(50), longest);
    }

private:
    std::uint64_t seed_;
    std::uint64_t next_;
};

}  // namespace kitrig::sim
