#include "host/cli/terminal_operator.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <utility>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/terminal.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::cli {
namespace {

void say_over_progress(const std::string& text) {
    reports::print(stderr, (reports::is_terminal(stderr) ? "\r\x1B[K" : "") + text);
}

}  // namespace

void TerminalOperator::tell(const std::string& instruction) {
    say_over_progress(reports::visible_text(instruction) + "\n");
}

std::optional<bool> TerminalOperator::ask(const std::string& question) {
    if (std::exchange(open_question_, question) != question) {
        // What was typed on a terminal before the question is no answer to it.
        tcflush(STDIN_FILENO, TCIFLUSH);
        say_over_progress(reports::visible_text(question) + " [y/n] ");
    }
    const auto line = next_line();
    if (!line) {
        return std::nullopt;
    }
    open_question_.reset();
    const std::string word = to_upper(trim(*line));
    if (isatty(STDIN_FILENO) == 0) {
        reports::print(stderr, reports::visible_text(word) + "\n");
    }
    if (word == "Y" || word == "YES" || word == "N" || word == "NO") {
        return word.starts_with('Y');
    }
    return std::nullopt;
}

std::optional<std::string> TerminalOperator::next_line() {
    constexpr int patience_ms = 20;
    constexpr std::size_t longest_line = 1000;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    while (poll(&input, 1, patience_ms) > 0) {
        char character = 0;
        const bool has_ended = read(STDIN_FILENO, &character, 1) != 1;
        if (has_ended && typed_.empty()) {
            open_question_.reset();
            reports::print(stderr, "\n");
            throw RigError("nobody answered: standard input has ended");
        }
        if (has_ended || character == '\n' || typed_.size() > longest_line) {
            return std::exchange(typed_, "");
        }
        typed_ += character;
    }
    return std::nullopt;
}

}  // namespace kitrig::cli
