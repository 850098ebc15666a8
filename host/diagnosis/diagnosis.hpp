#pragma once

#include <vector>

#include "host/checks/validation/validation_plan.hpp"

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
