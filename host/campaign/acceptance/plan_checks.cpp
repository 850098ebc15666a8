#include "host/campaign/acceptance/plan_checks.hpp"

#include "host/base/errors.hpp"
#include "host/checks/scenario/runner.hpp"
#include "host/checks/validation/validate.hpp"
#include "host/diagnosis/diagnosis.hpp"
#include "host/diagnosis/other_prom.hpp"
#include "host/drive/press_keys.hpp"

namespace kitrig::acceptance {
namespace {

bool holds_other_prom(Check& check, const BoardAccess& board, const Reference& reference) {
    return board.advice != nullptr &&
           diagnosis::blame_other_prom(std::span(&check, 1), reference, board.open, *board.advice);
}

void validate_board(const validation::ValidationPlan& plan, const BoardAccess& board,
                    Report& report) {
    std::unique_ptr<Probe> probe = board.open();
    diagnosis::Evidence evidence;
    Report own;
    evidence.observations =
        validation::validate(*probe, plan, evidence.listen(board.hooks, probe->info()), own);
    probe.reset();
    if (own.verdict() == Verdict::fail &&
        (board.advice == nullptr ||
         !diagnosis::blame_other_prom(own, evidence.observations, plan.reference, board.open,
                                      *board.advice))) {
        own.suspects = diagnosis::diagnose(plan, own.checks, evidence);
    }
    report.checks.insert(report.checks.end(), own.checks.begin(), own.checks.end());
    report.not_tested = own.not_tested;
    report.suspects = own.suspects;
}

}  // namespace

PlanCheck validate_check(const Reference& expected) {
    const auto plan = std::make_shared<const validation::ValidationPlan>(expected);
    return {"validate",
            [plan](const BoardAccess& board, const Reference& reference, Report& report) {
                if (reference.rom == plan->reference.rom) {
                    validate_board(*plan, board, report);
                } else {
                    validate_board(validation::ValidationPlan(reference), board, report);
                }
            }};
}

PlanCheck keys_check(const std::string& keys, const Profile& profile) {
    const std::vector<KeyAction> actions = parse_keys(keys, profile);
    if (actions.empty()) {
        throw InputError("no keys are given; try keys: RESET E000 M");
    }
    const std::string name = "keys " + keys;
    return {name, [=](const BoardAccess& board, const Reference& reference, Report& report) {
                std::unique_ptr<Probe> probe = board.open();
                diagnosis::Evidence evidence;
                Check check = drive::press_keys(*probe, reference, actions, true,
                                                evidence.listen(board.hooks, probe->info()));
                probe.reset();
                check.name = name;
                if (check.verdict == Verdict::fail && !holds_other_prom(check, board, reference)) {
                    report.suspects = diagnosis::diagnose(reference, {check}, evidence);
                }
                report.checks.push_back(check);
            }};
}

PlanCheck scenario_check(scenario::Scenario scenario) {
    const auto shared = std::make_shared<const scenario::Scenario>(std::move(scenario));
    return {shared->name,
            [shared](const BoardAccess& board, const Reference& reference, Report& report) {
                report.checks.push_back(
                    scenario::ScenarioRunner(*board.open(), reference, board.hooks, board.person)
                        .run(*shared));
                holds_other_prom(report.checks.back(), board, reference);
            }};
}

}  // namespace kitrig::acceptance
