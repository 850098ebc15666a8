#pragma once

#include <string>
#include <vector>

#include "emu/circuit/fault.hpp"

namespace kitrig::diagnosis {

// Diagnosis needs power-on states of its own. They have nothing to do with the board under test.
constexpr std::uint64_t diagnosis_seed = 0xD1A6'0051'5EED;

// A fault, and how unlike the board under test a simulated board with that fault behaves.
struct Candidate {
    emu::Fault fault;
    double misfit = 0;
    std::vector<std::string> evidence;

    // The misfit and a penalty for kinds of fault that are rare, or one among thousands.
    double rank() const;
};

// Likeliest first.
void sort_candidates(std::vector<Candidate>& candidates);

// The faults that are still in question, and the misfit of a healthy board.
struct Shortlist {
    std::vector<Candidate> candidates;
    double healthy_misfit = 0;
};

}  // namespace kitrig::diagnosis
