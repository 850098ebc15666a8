#pragma once

#include "host/checks/scenario/aux_history.hpp"
#include "host/checks/scenario/operator.hpp"
#include "host/checks/scenario/scenario.hpp"
#include "host/drive/session.hpp"

namespace kitrig::scenario {

// Runs scenarios on one probe, one after another, in lockstep.
class ScenarioRunner {
public:
    // Without `person`, a step that asks the operator gives the verdict `error`.
    ScenarioRunner(Probe& probe, const Reference& reference, drive::SessionHooks hooks = {},
                   Operator* person = nullptr);
    ScenarioRunner(const ScenarioRunner&) = delete;

    // The scenario must have been checked against the reference's profile. Trouble with the rig
    // gives the verdict `error`, and is not thrown.
    Check run(const Scenario& scenario);

    // True once such trouble has made the probe useless.
    bool has_lost_probe();

private:
    AuxHistory history_;
    drive::Session session_;
    Operator* person_;
};

}  // namespace kitrig::scenario
