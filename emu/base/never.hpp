#pragma once

#include <limits>

#include "emu/base/signals.hpp"

namespace kitrig::emu::inline base {

// The time of an event that is not coming.
constexpr Cycle never = std::numeric_limits<Cycle>::max();

}  // namespace kitrig::emu::inline base
