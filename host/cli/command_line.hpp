#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/cli/command.hpp"

namespace kitrig::cli {

struct CommandLine {
    std::string name;
    std::string summary;
    std::string details;
    std::vector<std::unique_ptr<Command>> commands;
};

// Runs the command that the arguments name, and gives the exit status. An exception becomes one
// message on standard error. Adds --help, --version and --verbose.
int run_program(const CommandLine& program, int argc, const char* const* argv);

}  // namespace kitrig::cli
