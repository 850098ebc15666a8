#pragma once

#include "host/cli/command_line.hpp"

namespace kitrig {

// A script for bash that completes the program's commands, options and values.
std::string bash_completion(const cli::CommandLine& program);

}  // namespace kitrig
