#pragma once

#include <string>

#include "host/base/errors.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::inline model {

// Each says what went wrong with the probe called `name`, and what to try.
RigError fault_error(const std::string& name, protocol::Fault fault);
RigError no_answer_error(const std::string& name);
RigError stopped_answering_error(const std::string& name);
RigError wrong_version_error(const std::string& name, int probe_version);
RigError taken_over_error(const std::string& name);

}  // namespace kitrig::inline model
