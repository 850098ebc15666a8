#pragma once

#include <optional>

#include "emu/board/board.hpp"
#include "host/lockstep/observation.hpp"

namespace kitrig::lockstep {

// What the lines tell of a CPU that leaves reset up to `lag` after the contact opens.
struct ResetRelease {
    std::size_t last_change = 0;  // of the contacts, while the CPU was still in reset
    std::optional<double> first_activity;
};

// `release` counts the contact change that opens RESET. Empty until the observation can tell.
std::optional<ResetRelease> find_reset_release(const Observation& observation, std::size_t release,
                                               double lag, double longest_spike);

// How long a board that has just been let out of reset takes to hold its lines at other levels for
// `length` cycles. Empty if that takes more than `limit`.
std::optional<emu::Cycle> cycles_to_first_activity(emu::Board board, emu::Cycle length,
                                                   emu::Cycle limit);

}  // namespace kitrig::lockstep
