#include "host/cli/commands/commands.hpp"

int main(int argc, char** argv) {
    return kitrig::cli::run_program(kitrig::cli::kitrig_program(), argc, argv);
}
