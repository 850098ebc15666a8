#pragma once

#include <vector>

#include "host/drive/session.hpp"
#include "host/model/key_script.hpp"

namespace kitrig::drive {

// Presses the keys, after a RESET of its own if they do not start with one. Without `compare` the
// probe's board is taken to be the reference itself.
Check press_keys(Probe& probe, const Reference& reference, const std::vector<KeyAction>& actions,
                 bool compare, const SessionHooks& hooks);

}  // namespace kitrig::drive
