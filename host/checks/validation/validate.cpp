#include "host/checks/validation/validate.hpp"

#include "host/checks/validation/validation.hpp"

namespace kitrig::validation {

Observations validate(Probe& probe, const ValidationPlan& plan, const drive::SessionHooks& hooks,
                      Report& report) {
    Validation validation(plan, probe, hooks);
    while (!validation.is_done()) {
        validation.run_next_part();
    }
    const auto append = [](auto& to, const auto& more) {
        to.insert(to.end(), more.begin(), more.end());
    };
    append(report.checks, validation.checks());
    append(report.not_tested, validation.not_tested());
    append(report.not_tested, plan.not_tested);
    report.board_time = validation.now();
    return validation.observations();
}

}  // namespace kitrig::validation
