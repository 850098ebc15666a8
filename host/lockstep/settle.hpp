#pragma once

#include <optional>

#include "host/lockstep/follower.hpp"

namespace kitrig::lockstep {

// Where the comparator can stop reconsidering the past, given that it stands at `base`: far enough
// from the end that every choice before it has shown its effects.
std::optional<Cut> find_cut(const Follower& base, const Observation& observation);

// Moves `base` to the cut, for a guess that explains the whole observation. Whatever would be
// different under another guess that explains it too becomes unknown, and the rest known: so a RAM
// byte is known once shown, and a copy of an unknown byte stays unknown. Appends the reference's
// lines to `predicted`. Returns false, leaving `base`, if the cut cannot be reached yet.
bool settle(Follower& base, const Observation& observation, const Cut& cut, Guess& guess,
            std::vector<Sample>& predicted);

}  // namespace kitrig::lockstep
