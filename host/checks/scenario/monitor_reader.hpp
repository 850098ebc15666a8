#pragma once

#include <optional>

#include "host/checks/scenario/context.hpp"

namespace kitrig::scenario {

// These work the monitor with the keys and displays of the profile. They throw StepFailure if it
// does not answer.

// Stops a running program, and leaves any command.
void go_to_prompt(ScenarioContext& context);

// Leaves the registers open. `shown_as` is the register's entry in the profile.
unsigned find_register(ScenarioContext& context, const DisplayPattern& shown_as);

// Waits for the display with which the monitor shows a program that has stopped.
void await_program_stop(ScenarioContext& context, Time within);

void type_text(ScenarioContext& context, const std::string& keys);

}  // namespace kitrig::scenario
