#pragma once

#include <mutex>

#include "host/campaign/acceptance/console.hpp"
#include "host/io/reports/terminal.hpp"

namespace kitrig::cli {

// The terminal of `accept`. It takes answers only from a terminal, and only those typed after the
// question: what a pipe or a hasty scan has queued up may be meant for another board.
class StationConsole final : public acceptance::Console {
public:
    void say(const std::string& line) override;
    void show_progress(const std::string& what, double fraction) override;
    bool can_ask() const override;
    std::optional<std::string> ask(const std::string& question) override;
    std::unique_ptr<scenario::Operator> operator_for(const std::string& label) override;
    bool wants_to_stop() const override;

private:
    class BoardOperator;

    void prompt(const std::string& question);
    std::optional<std::string> take_line(int wait_milliseconds);

    std::mutex mutex_;
    reports::ProgressLine progress_{stderr};
    std::string open_question_;
    const scenario::Operator* asker_ = nullptr;  // boards take turns with their questions
    std::string typed_;
    bool has_input_ended_ = false;
};

}  // namespace kitrig::cli
