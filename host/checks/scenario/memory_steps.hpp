#pragma once

#include "host/checks/scenario/context.hpp"
#include "host/checks/scenario/scenario_builder.hpp"

namespace kitrig::scenario {

// A label of a loaded program, or else hex digits. `node` gives the line of an error.
std::uint16_t read_step_address(const YamlNode& node, const std::string& text,
                                const ScenarioBuilder& builder);

// Refuses the step unless the keys file tells how to reach the monitor's prompt.
const MonitorKeys& require_monitor(const StepNode& node, const ScenarioBuilder& builder);

// Throws StepFailure if the monitor does not answer.
void go_to_prompt(ScenarioContext& context);

// Through the monitor's keys, so that the reference follows.
void type_image(ScenarioContext& context, const emu::MemoryImage& image);

}  // namespace kitrig::scenario
