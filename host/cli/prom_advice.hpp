#pragma once

#include "host/cli/probe_arguments.hpp"
#include "host/diagnosis/board_prom.hpp"

namespace kitrig::cli {

// `words` are the command and its own arguments. The rest is what chose the board and its probe.
diagnosis::PromAdvice prom_advice(const std::vector<std::string>& words,
                                  const BoardArguments& board, const ProbeArguments& probe);

// That command in full, with --rom as it was given.
std::string command_for_same_board(const std::vector<std::string>& words,
                                   const BoardArguments& board, const ProbeArguments& probe);

}  // namespace kitrig::cli
