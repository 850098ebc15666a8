#include "host/cli/station_console.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/base/words.hpp"
#include "host/cli/interruption.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::cli {

class StationConsole::BoardOperator final : public scenario::Operator {
public:
    BoardOperator(StationConsole& console, std::string label)
        : console_(console), label_(std::move(label)) {}

    ~BoardOperator() override {
        const std::lock_guard lock(console_.mutex_);
        if (console_.asker_ == this) {
            reports::print(stderr, "(withdrawn)\n");
            give_way();
        }
    }

    void tell(const std::string& instruction) override {
        console_.say(label_ + ": " + instruction);
    }

    std::optional<bool> ask(const std::string& question) override {
        const std::lock_guard lock(console_.mutex_);
        if (!console_.can_ask() || console_.has_input_ended_) {
            throw RigError("nobody is at the terminal to answer " + in_quotes(question));
        }
        if (console_.asker_ == nullptr) {
            console_.asker_ = this;
            console_.prompt(label_ + ": " + question + " [y/n] ");
        }
        const auto line = console_.asker_ == this ? console_.take_line(0) : std::nullopt;
        if (!line) {
            return std::nullopt;
        }
        give_way();
        const std::string answer = to_upper(trim(*line));
        if (answer == "Y" || answer == "YES") {
            return true;
        }
        return answer == "N" || answer == "NO" ? std::optional(false) : std::nullopt;
    }

private:
    void give_way() {
        console_.asker_ = nullptr;
        console_.open_question_.clear();
    }

    StationConsole& console_;
    std::string label_;
};

void StationConsole::say(const std::string& line) {
    const std::lock_guard lock(mutex_);
    progress_.clear();
    reports::print(stderr, open_question_.empty() ? "" : "\n");
    reports::print(stdout, reports::visible_text(line) + "\n");
    reports::print(stderr, open_question_);
}

void StationConsole::show_progress(const std::string& what, double fraction) {
    const std::lock_guard lock(mutex_);
    if (open_question_.empty()) {
        progress_.show(what, fraction);
    }
}

bool StationConsole::can_ask() const {
    return isatty(STDIN_FILENO) != 0;
}

std::optional<std::string> StationConsole::ask(const std::string& question) {
    constexpr int poll_milliseconds = 100;
    const std::lock_guard lock(mutex_);
    prompt(question);
    std::optional<std::string> line;
    while (!line && !has_input_ended_ && !wants_to_stop()) {
        line = take_line(poll_milliseconds);
    }
    reports::print(stderr, line ? "" : "\n");
    open_question_.clear();
    return line;
}

std::unique_ptr<scenario::Operator> StationConsole::operator_for(const std::string& label) {
    return std::make_unique<BoardOperator>(*this, label);
}

bool StationConsole::wants_to_stop() const {
    try {
        throw_if_interrupted();
    } catch (const RigError&) {
        return true;
    }
    return false;
}

void StationConsole::prompt(const std::string& question) {
    progress_.clear();
    tcflush(STDIN_FILENO, TCIFLUSH);
    typed_.clear();
    open_question_ = reports::visible_text(question);
    reports::print(stderr, open_question_);
}

std::optional<std::string> StationConsole::take_line(int wait_milliseconds) {
    for (pollfd input{STDIN_FILENO, POLLIN, 0}; poll(&input, 1, wait_milliseconds) > 0;) {
        char character = 0;
        if (const ssize_t count = read(STDIN_FILENO, &character, 1); count <= 0) {
            has_input_ended_ = count == 0 || errno != EINTR;
            break;
        }
        // A scanner that ends its code with CR LF sends an empty line behind it, which must not
        // answer the next question.
        if (character == '\n') {
            constexpr int scanner_tail_milliseconds = 50;
            poll(&input, 1, wait_milliseconds > 0 ? scanner_tail_milliseconds : 0);
            return std::exchange(typed_, "");
        }
        typed_ += character;
    }
    return std::nullopt;
}

}  // namespace kitrig::cli
