#pragma once

#include "host/diagnosis/candidate.hpp"
#include "host/diagnosis/validation_snapshots.hpp"

// The part search finds the faults that explain the results of validate's test programs. A healthy
// simulated board goes through validate once, with a snapshot before each part. To try a fault in
// a part, it is put into that part's snapshot, and the part is run. The misfit is large if the
// verdict is not that of the board under test, smaller if both fail but with other readings, and
// zero if the results are the same. Failed parts go first, since they drop the most faults. Only
// typed results are compared, so the wording of a check has no effect.

namespace kitrig::diagnosis {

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
    ValidationSnapshots snapshots_;
    std::vector<Part> parts_;  // the failed ones first
};

}  // namespace kitrig::diagnosis
