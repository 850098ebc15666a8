#pragma once

#include <functional>

#include "host/checks/regress/board_pair.hpp"

namespace kitrig::regress {

using Goal = std::function<bool(const BoardPair&)>;

// Leaves out every phrase and key that is not needed to take `start` to the goal, which `keys`
// must reach. Gives what it has once the search's work passes `limit`.
Keys shrink(const SearchState& state, const BoardPair& start, Keys keys, const Goal& goal,
            Work limit);

}  // namespace kitrig::regress
