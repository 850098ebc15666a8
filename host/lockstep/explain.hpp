#pragma once

#include "host/lockstep/reference_run.hpp"

namespace kitrig::lockstep {

enum class Agreement {
    agrees,
    differs,     // no history of a healthy board explains the observation
    unknowable,  // too much hangs on what the reference cannot know
};

// Looks for a history, from `base` to the end of the observation, in which a healthy board shows
// what the probe saw. `hypothesis` is left as the one that explains the most.
Agreement explain(const ReferenceRun& base, const Observation& observation, Hypothesis& hypothesis);

}  // namespace kitrig::lockstep
