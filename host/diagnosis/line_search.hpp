#pragma once

#include <optional>

#include "host/diagnosis/candidate.hpp"
#include "host/diagnosis/record.hpp"
#include "host/model/reference.hpp"

namespace kitrig::diagnosis {

// Gives the record's keys to a board with each fault, and keeps the faults with which its lines
// stay closest to the record's. `divergence` is where lockstep lost the board, if it did.
Shortlist search_by_lines(const Record& record, const Reference& reference,
                          std::optional<Time> divergence, const std::vector<emu::Fault>& faults);

}  // namespace kitrig::diagnosis
