#pragma once

#include "host/checks/validation/validation_plan.hpp"

namespace kitrig::validation {

// Checks a built board, and adds each part's result to `report`.
Observations validate(Probe& probe, const ValidationPlan& plan, const drive::SessionHooks& hooks,
                      Report& report);

}  // namespace kitrig::validation
