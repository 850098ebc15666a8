#pragma once

#include <functional>

#include "host/checks/regress/twin.hpp"

namespace kitrig::regress {

using Goal = std::function<bool(const Twin&)>;

// Leaves out every phrase and key that is not needed to take `start` to the goal, which `keys`
// must reach. Gives what it has once the arena's work passes `limit`.
Keys shrink(const Arena& arena, const Twin& start, Keys keys, const Goal& goal, Work limit);

}  // namespace kitrig::regress
