#pragma once

#include <string>
#include <vector>

#include "host/model/key_script.hpp"
#include "host/model/reference.hpp"
#include "host/model/report.hpp"

namespace kitrig::scenario {

// A scenario that makes `actions` again and expects what the board showed: `shown` has a step for
// each action but the waits. A digit that hangs on power-on RAM or on chance is left open.
std::string recorded_scenario(const std::string& name, const std::string& board,
                              const Reference& reference, const std::vector<KeyAction>& actions,
                              const std::vector<Step>& shown);

}  // namespace kitrig::scenario
