#pragma once

#include <memory>

#include "host/cli/command_line.hpp"

namespace kitrig::cli {

using CommandMaker = std::unique_ptr<Command> (*)();

template <typename Kind>
std::unique_ptr<Command> make_command() {
    return std::make_unique<Kind>();
}

#define KITRIG_COMMAND(make) extern const CommandMaker make;
#include "host/cli/commands/list.inc"
#undef KITRIG_COMMAND

// The program, with all of them.
CommandLine kitrig_program();

}  // namespace kitrig::cli
