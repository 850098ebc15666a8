#pragma once

#include "host/lockstep/reference_run.hpp"
#include "host/model/report.hpp"

namespace kitrig::lockstep {

// The state of board and reference at `time`, with no cause or step yet. `earlier_lines` are the
// reference's lines before `base`.
Divergence divergence_at(double time, const ReferenceRun& base, const RunInputs& inputs,
                         std::span<const Sample> earlier_lines, const emu::Labels& labels);

// Notes the instruction at which the reference stands.
void name_instruction(Divergence& divergence, const emu::Board& board, const emu::Labels& labels);

// Puts into words how the board left a run of the reference that ended in a mismatch.
std::string mismatch_cause(const ReferenceRun& run, const Observation& observation);

// The same for a mismatch that cannot be blamed on the board.
std::string unknowable_cause(const ReferenceRun& run);

std::string late_start_cause(double lag, const emu::BoardSpec& profile);

std::string clock_cause(double measured_hz, double nominal_hz);

}  // namespace kitrig::lockstep
