#include "host/sim/roughness.hpp"

#include <algorithm>

#include "host/sim/seeded_random.hpp"

namespace kitrig::sim {

Roughness Roughness::from_seed(std::uint64_t seed) {
    BoardRandom random(seed, Purpose::roughness);
    // One seed in five has a flaw at its full size, so that a few seeds try every limit.
    const auto share = [&] { return std::min(random.between(0, 1.25), 1.0); };
    const auto up_to = [&](Time longest) { return from_seconds(to_seconds(longest) * share()); };
    const double sign = random.between(0, 1) < 0.5 ? -1 : 1;
    return {.reset_lag = up_to(longest_reset_lag),
            .rise_lag = up_to(longest_rise_lag),
            .opening_lag = up_to(longest_opening_lag),
            .crystal_error = sign * largest_crystal_error * share(),
            .spike_seed = seed};
}

}  // namespace kitrig::sim
