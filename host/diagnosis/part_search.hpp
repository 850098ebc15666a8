#pragma once

#include "host/diagnosis/candidate.hpp"
#include "host/diagnosis/fault_bench.hpp"

namespace kitrig::diagnosis {

// Runs the parts of validate that use the fast link on a board with each fault, and holds their
// results against those of the board under test.
class PartSearch {
public:
    // All three must outlive it.
    PartSearch(const validation::ValidationPlan& plan, const std::vector<Check>& checks,
               const validation::Observations& observations);

    // The faults of single cells that account for what the RAM test found.
    std::vector<Candidate> explain_ram(const std::vector<emu::Fault>& faults) const;

    // Adds each candidate's misfit in these parts, and drops those that fall far behind.
    void refine(Shortlist& shortlist) const;

private:
    struct Part {
        std::size_t index;
        const Check* observed;
    };

    double misfit_in(const Part& part, const emu::Fault& fault) const;
    double misfit_of_run(const Part& part, const emu::Fault& fault) const;

    const validation::Observations& observations_;
    FaultBench bench_;
    std::vector<Part> parts_;  // the failed ones first
};

}  // namespace kitrig::diagnosis
