#pragma once

#include <cstdint>
#include <optional>

#include "host/model/sample.hpp"

namespace kitrig::sim {

// The flaws of real wiring, each of which is absent by default. Times are on the probe's clock.
struct Roughness {
    static constexpr Time longest_reset_lag = std::chrono::seconds(1);
    static constexpr Time longest_rise_lag = std::chrono::microseconds(1);
    static constexpr Time longest_opening_lag = std::chrono::microseconds(20);
    static constexpr double largest_crystal_error = 100e-6;

    static Roughness from_seed(std::uint64_t seed);

    Time reset_lag{0};         // the CPU leaves reset up to this long after the contact opens
    Time rise_lag{0};          // a sensed line rises this much later than it would fall
    Time opening_lag{0};       // a key or a spare contact opens up to this late
    double crystal_error = 0;  // the fraction by which the probe's clock runs fast
    std::optional<std::uint64_t> spike_seed{};
};

}  // namespace kitrig::sim
