#pragma once

#include <string>

#include "host/base/errors.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::inline model {

// Each says what went wrong with the probe called `name`, and what to try.
RigError probe_error(const std::string& name, const std::string& text);
RigError fault_error(const std::string& name, protocol::Fault fault);

}  // namespace kitrig::inline model
