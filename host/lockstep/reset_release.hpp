#pragma once

#include <optional>

#include "host/lockstep/observation.hpp"

namespace kitrig {

// The CPU may leave reset up to `lag` after the contact change `release`, and it cannot have seen
// the changes that came before it first stirred a line. Returns the index of the last such change,
// or `release` itself; nothing while the observation is too short to tell.
std::optional<std::size_t> last_change_in_reset(const Observation& observation, std::size_t release,
                                                double lag, double longest_spike);

}  // namespace kitrig
