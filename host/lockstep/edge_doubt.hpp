#pragma once

#include "host/lockstep/reference_run.hpp"

namespace kitrig::lockstep {

// Gets past the mismatch of `hypothesis` by reading one edge before it otherwise, if that helps.
bool doubt_an_edge(const ReferenceRun& base, const Observation& observation,
                   Hypothesis& hypothesis);

}  // namespace kitrig::lockstep
