#pragma once

#include <optional>

#include "host/lockstep/reference_run.hpp"

namespace kitrig::lockstep {

// Where the comparator can stop reconsidering the past, given that it stands at `base`: far enough
// from the end that every choice before it has shown its effects.
std::optional<CommitPoint> find_commit_point(const ReferenceRun& base,
                                             const Observation& observation);

// Moves `base` to the point, for a hypothesis that explains the whole observation. Whatever would
// be different under another hypothesis that explains it too becomes unknown, and the rest known:
// so a RAM byte is known once shown, and a copy of an unknown byte stays unknown. Appends the
// reference's lines to `predicted`. Returns false, leaving `base`, if the point cannot be reached
// yet.
bool commit(ReferenceRun& base, const Observation& observation, const CommitPoint& point,
            Hypothesis& hypothesis, std::vector<Sample>& predicted);

}  // namespace kitrig::lockstep
