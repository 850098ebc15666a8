#pragma once

#include <memory>

#include "host/cli/command_line.hpp"

namespace kitrig::cli {

#define KITRIG_COMMAND(make) std::unique_ptr<Command> make();
#include "host/cli/commands/list.inc"
#undef KITRIG_COMMAND

// The program, with all of them.
CommandLine kitrig_program();

}  // namespace kitrig::cli
