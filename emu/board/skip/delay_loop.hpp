#pragma once

#include "emu/board/board_bus.hpp"
#include "emu/cpu/m6800.hpp"
#include "emu/cpu/m6809.hpp"

namespace kitrig::emu::inline board {

// If the CPU is at the top of a counted delay loop, passes over as many rounds as it can. At least
// one whole round is left to be executed before the loop's end, `limit` or the next event, and that
// round puts the flags right. Returns false if the code there is no such loop.
bool skip_delay_loop(M6800& cpu, BoardBus& bus, Cycle limit);
bool skip_delay_loop(M6809& cpu, BoardBus& bus, Cycle limit);

}  // namespace kitrig::emu::inline board
