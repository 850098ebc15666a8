#include "host/cli/commands/commands.hpp"

namespace kitrig::cli {

CommandLine kitrig_program() {
    CommandLine program{
        "kitrig",
        "Presses the keys of a microprocessor trainer board through a USB probe, and compares its\n"
        "display with a reference emulator in lockstep.",
        "Options follow the command: see kitrig COMMAND --help. With no hardware, add --probe "
        "virtual.\n\n"
        "Exit status: 0 pass; 1 the board or PROM differs; 2 bad usage or input; 3 no verdict."};
#define KITRIG_COMMAND(make) program.commands.push_back(make());
#include "host/cli/commands/list.inc"
#undef KITRIG_COMMAND
    return program;
}

}  // namespace kitrig::cli
