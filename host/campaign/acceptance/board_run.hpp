#pragma once

#include "host/campaign/acceptance/plan.hpp"
#include "host/campaign/acceptance/result_store.hpp"

namespace kitrig::acceptance {

// A report that says what the plan tests and who runs it, and holds no check yet.
Report blank_report(const Plan& plan, const RunRecord& run);

// Runs the plan's checks, up to the first that does not pass, and then its limits. Whatever goes
// wrong with the rig gives the verdict `error`, and is not thrown.
BoardResult test_board(const Plan& plan, const RunRecord& run, const std::string& serial,
                       const std::string& position_name, const BoardAccess& access);

}  // namespace kitrig::acceptance
