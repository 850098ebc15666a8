#pragma once

#include "host/lockstep/follower.hpp"
#include "host/model/report.hpp"

namespace kitrig::lockstep {

// The state of board and reference at `time`, with no cause or step yet. `earlier_lines` are the
// reference's lines before `base`.
Divergence divergence_at(double time, const Follower& base, const Trial& trial,
                         std::span<const Sample> earlier_lines, const emu::Labels& labels);

// Puts into words how the board left a run of the reference that ended in a mismatch.
std::string mismatch_cause(const Follower& run, const Observation& observation);

// The same for a mismatch that cannot be blamed on the board.
std::string unknowable_cause(const Follower& run);

std::string late_start_cause(double lag, const emu::BoardSpec& profile);

std::string clock_cause(double measured_hz, double nominal_hz);

}  // namespace kitrig::lockstep
