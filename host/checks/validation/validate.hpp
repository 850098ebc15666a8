#pragma once

#include "host/checks/validation/validation_plan.hpp"

namespace kitrig {

// Checks a built board, and adds each part's result to `report`.
Findings validate(Probe& probe, const ValidationPlan& plan, const SessionHooks& hooks,
                  Report& report);

}  // namespace kitrig
