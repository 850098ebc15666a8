#include "host/cli/prom_advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace kitrig::cli {
namespace {

std::string shell_word(const std::string& word) {
    const auto is_plain = [](unsigned char each) {
        return std::isalnum(each) != 0 ||
               std::string_view("+,-./:=@_").find(each) != std::string_view::npos;
    };
    if (std::ranges::all_of(word, is_plain)) {
        return word;
    }
    std::string quoted = "\"";
    for (const char each : word) {
        quoted += std::string_view("\"$\\`").find(each) != std::string_view::npos ? "\\" : "";
        quoted += each;
    }
    return quoted + "\"";
}

}  // namespace

diagnosis::PromAdvice prom_advice(const std::vector<std::string>& words,
                                  const BoardArguments& board, const ProbeArguments& probe) {
    diagnosis::PromAdvice advice{board.rom.value_or("the default monitor"), "kitrig"};
    for (const std::string& word : words) {
        advice.command += " " + shell_word(word);
    }
    const auto add = [&](const char* name, const std::optional<std::string>& value) {
        advice.options += value ? std::string(" ") + name + " " + shell_word(*value) : "";
    };
    add("--board", board.board);
    advice.options += board.clock ? fmt::format(" --clock {:.12g}MHz", *board.clock / 1e6) : "";
    advice.options += board.loopback ? " --loopback" : "";
    add("--probe", probe.probe);
    add("--board-rom", probe.virtual_board.board_rom);
    advice.command += advice.options;
    return advice;
}

std::string command_for_same_board(const std::vector<std::string>& words,
                                   const BoardArguments& board, const ProbeArguments& probe) {
    return prom_advice(words, board, probe).command +
           (board.rom ? " --rom " + shell_word(*board.rom) : "");
}

}  // namespace kitrig::cli
