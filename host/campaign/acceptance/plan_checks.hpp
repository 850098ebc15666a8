#pragma once

#include "host/campaign/acceptance/plan.hpp"
#include "host/checks/scenario/scenario.hpp"

namespace kitrig::acceptance {

// The kinds of check that a plan can list. They throw InputError.
PlanCheck validate_check(const Reference& expected);
PlanCheck keys_check(const std::string& keys, const Profile& profile);
PlanCheck scenario_check(scenario::Scenario scenario);

}  // namespace kitrig::acceptance
