#include "host/campaign/acceptance/plan_checks.hpp"

#include "host/base/errors.hpp"
#include "host/checks/scenario/runner.hpp"
#include "host/checks/validation/validate.hpp"
#include "host/diagnosis/diagnosis.hpp"
#include "host/diagnosis/other_prom.hpp"
#include "host/drive/press_keys.hpp"

namespace kitrig::acceptance {
namespace {

diagnosis::ReopenProbe reopener_of(const BoardAccess& board, const Reference& reference) {
    return [&] { return board.open(probe_options_for(*reference.profile)); };
}

bool holds_other_prom(Check& check, const BoardAccess& board, const Reference& reference) {
    return board.advice != nullptr &&
           diagnosis::blame_other_prom(std::span(&check, 1), reference,
                                       reopener_of(board, reference), *board.advice);
}

}  // namespace

PlanCheck validate_check(const Reference& reference) {
    const auto plan = std::make_shared<const validation::ValidationPlan>(reference);
    return {"validate",
            [plan](const BoardAccess& board, Report& report) {
                std::unique_ptr<Probe> probe =
                    board.open(probe_options_for(*plan->reference.profile));
                diagnosis::Evidence evidence;
                Report own;
                evidence.observations = validation::validate(
                    *probe, *plan, evidence.listen(board.hooks, probe->info()), own);
                probe.reset();
                const Reference& expected = plan->reference;
                if (own.verdict() == Verdict::fail &&
                    (board.advice == nullptr ||
                     !diagnosis::blame_other_prom(own, evidence.observations, expected,
                                                  reopener_of(board, expected), *board.advice))) {
                    own.suspects = diagnosis::diagnose(*plan, own.checks, evidence);
                }
                report.checks.insert(report.checks.end(), own.checks.begin(), own.checks.end());
                report.not_tested = own.not_tested;
                report.suspects = own.suspects;
            },
            validate_check};
}

PlanCheck keys_check(const std::string& keys, const Reference& reference) {
    const std::vector<KeyAction> actions = parse_keys(keys, *reference.profile);
    if (actions.empty()) {
        throw InputError("no keys are given; try keys: RESET E000 M");
    }
    const std::string name = "keys " + keys;
    return {name,
            [=](const BoardAccess& board, Report& report) {
                std::unique_ptr<Probe> probe = board.open(probe_options_for(*reference.profile));
                diagnosis::Evidence evidence;
                Check check = drive::press_keys(*probe, reference, actions, true,
                                                evidence.listen(board.hooks, probe->info()));
                probe.reset();
                check.name = name;
                if (check.verdict == Verdict::fail && !holds_other_prom(check, board, reference)) {
                    report.suspects = diagnosis::diagnose(reference, {check}, evidence);
                }
                report.checks.push_back(check);
            },
            [keys](const Reference& other) { return keys_check(keys, other); }};
}

PlanCheck scenario_check(scenario::Scenario scenario, const Reference& reference) {
    const auto shared = std::make_shared<const scenario::Scenario>(std::move(scenario));
    return {shared->name,
            [shared, reference](const BoardAccess& board, Report& report) {
                auto probe = board.open(probe_options_for(*reference.profile));
                report.checks.push_back(
                    scenario::ScenarioRunner(*probe, reference, board.hooks, board.person)
                        .run(*shared));
                probe.reset();
                holds_other_prom(report.checks.back(), board, reference);
            },
            [shared](const Reference& other) { return scenario_check(*shared, other); }};
}

}  // namespace kitrig::acceptance
