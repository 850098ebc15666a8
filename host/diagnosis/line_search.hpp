#pragma once

#include <optional>

#include "host/diagnosis/candidate.hpp"
#include "host/diagnosis/record.hpp"
#include "host/model/reference.hpp"

// The line search finds the faults that explain what the display did while keys were typed. The
// record is cut into intervals, from one change of the contacts to the next. A simulated board with
// one fault gets the same contacts, and its misfit is summed over the intervals. There are too many
// faults to replay the whole record with each, so there are two passes: a short one with every
// fault, to just past the first divergence, and a long one with those that survive. In both, a
// fault is dropped as soon as its sum is well behind the best so far. Two kinds of fault are not
// searched for: a wrong clock is measured from the scan, and a key that drops out at random is
// suspected if the board first goes wrong at that key, and does not take it as the reference does.

namespace kitrig::diagnosis {

// Gives the record's keys to a board with each fault, and keeps the faults with which its lines
// stay closest to the record's. `divergence` is where lockstep lost the board, if it did.
Shortlist search_by_lines(const Record& record, const Reference& reference,
                          std::optional<Time> divergence, const std::vector<emu::Fault>& faults);

}  // namespace kitrig::diagnosis
