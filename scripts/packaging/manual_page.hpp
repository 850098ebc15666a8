#pragma once

#include "host/cli/command_line.hpp"

namespace kitrig {

// The program's page for section 1, in roff.
std::string manual_page(const cli::CommandLine& program, const std::string& version);

}  // namespace kitrig
