#pragma once

#include <sys/types.h>

#include <string>

namespace kitrig::test {

// A shell command on a terminal of its own, with the built programs on its path. It is killed if
// it prints nothing for two minutes.
class TerminalRun {
public:
    explicit TerminalRun(const std::string& command);
    ~TerminalRun();
    TerminalRun(const TerminalRun&) = delete;
    TerminalRun& operator=(const TerminalRun&) = delete;

    // False if the command ends without printing `text`.
    bool await(const std::string& text);
    void press_ctrl_c() const;
    // The exit status, or -1 after a signal.
    int finish();

    const std::string& screen() const { return screen_; }

private:
    bool read_more();

    int terminal_ = -1;
    pid_t child_ = -1;
    std::string screen_;
};

}  // namespace kitrig::test
