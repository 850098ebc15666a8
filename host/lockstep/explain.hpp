#pragma once

#include "host/lockstep/follower.hpp"

namespace kitrig::lockstep {

enum class Finding {
    agrees,
    differs,     // no history of a healthy board explains the observation
    unknowable,  // too much hangs on what the reference cannot know
};

// Looks for a history, from `base` to the end of the observation, in which a healthy board shows
// what the probe saw. `guess` is left as the one that explains the most.
Finding explain(const Follower& base, const Observation& observation, Guess& guess);

}  // namespace kitrig::lockstep
