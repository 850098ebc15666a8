#pragma once

#include <functional>
#include <memory>
#include <span>

#include "host/checks/validation/observations.hpp"
#include "host/diagnosis/board_prom.hpp"

namespace kitrig::diagnosis {

// A board that holds another PROM than the reference differs from it everywhere, and none of that
// is a fault. Both functions put one sentence in place of those differences, and return whether
// they did.

// Opens the probe afresh, so that a look at the PROM is no part of the run or its recording.
// Empty where there is no board to look at.
using ReopenProbe = std::function<std::unique_ptr<Probe>()>;

// For checks in lockstep. After a divergence it reads some of the PROM by typing.
bool blame_other_prom(std::span<Check> checks, const Reference& reference,
                      const ReopenProbe& reopen, const PromAdvice& advice);

// For validate, which has read the PROM if the fast link started.
bool blame_other_prom(Report& report, const validation::Observations& observations,
                      const Reference& reference, const ReopenProbe& reopen,
                      const PromAdvice& advice);

}  // namespace kitrig::diagnosis
