#pragma once

#include <vector>

#include "host/checks/validation/validation_plan.hpp"

// Diagnosis names the fault behind a failed check by trying faults. It gives a simulated board one
// fault of the catalogue at a time, and measures how unlike the board under test that one behaves.
// This measure is the misfit, and the faults with the least misfit are the suspects. It assumes a
// single fault, and stops at the first of these steps that names one:
//
// 1. Bits of the PROM that were read back wrong are named as they are.
// 2. If the RAM test blames a few cells, the faults of those cells are tried (part_search.hpp).
// 3. The keys that were typed are replayed with every fault, and the sensed lines are compared
//    (line_search.hpp). The faults that remain then run validate's test programs, whose results
//    are compared too (part_search.hpp).
//
// The weights of the misfit were chosen by hand, and none is derived: each comment says what its
// weight must achieve. `kitrig faults grade` measures what a change does to the naming.

namespace kitrig::diagnosis {

// All that diagnosis knows of the board. It came through the probe, or from a capture.
struct Evidence {
    // The same hooks, which also keep the first samples here. This must outlive them.
    drive::SessionHooks listen(drive::SessionHooks hooks, const ProbeInfo& source);

    Time jitter{0};
    std::vector<Sample> samples;
    validation::Observations observations;
};

// The first few bits of the PROM that were read wrong.
std::vector<Suspect> flipped_bits(const std::vector<keylink::ByteDifference>& bytes,
                                  const Profile& profile);

// Both give the faults that explain the failed checks, likeliest first. docs/faults.md says how.
std::vector<Suspect> diagnose(const Reference& reference, const std::vector<Check>& checks,
                              const Evidence& evidence);
std::vector<Suspect> diagnose(const validation::ValidationPlan& plan,
                              const std::vector<Check>& checks, const Evidence& evidence);

}  // namespace kitrig::diagnosis
