#pragma once

#include <map>
#include <stdexcept>

#include "host/checks/scenario/aux_history.hpp"
#include "host/checks/scenario/limits.hpp"
#include "host/checks/scenario/operator.hpp"
#include "host/checks/scenario/scenario.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/drive/monitor_driver.hpp"

namespace kitrig::scenario {

// An expectation that was not met.
class StepFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// A load that got no answer, which may be the board's fault as well as the rig's.
class LoadTrouble : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// One run of a scenario, as its steps see it.
class ScenarioContext {
public:
    ScenarioContext(const Scenario& played, drive::Session& on, AuxHistory& history,
                    Operator* person)
        : scenario(played), session(on), aux(history), person_(person) {}

    const Scenario& scenario;
    drive::Session& session;
    AuxHistory& aux;
    std::string place;           // of the step at hand
    keylink::AddressSet filled;  // by load and write
    std::map<std::string, Display> key_effects;
    std::vector<Step> expectations;
    std::vector<Measurement> measurements;
    std::vector<Fact> facts;

    // Throws RigError if there is none.
    Operator& person() const;

    drive::MonitorDriver monitor() const { return drive::MonitorDriver(session); }
    Display display() const { return session.display().read(); }
    std::string display_text(const Display& display) const;
    // Steps on the auxiliary lines look no further back than this moment.
    void watch_from_now() { aux.forget_before(session.now()); }

    // These keep what they are given for the report. The last throws StepFailure outside the
    // limits.
    void note_display(const DisplayPattern& expected);
    void note_fact(Fact fact);
    void measure(const std::string& what, double value, const Limits& limits);

private:
    Operator* person_;
};

}  // namespace kitrig::scenario
