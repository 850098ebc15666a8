#include "tests/system/robustness/terminal_run.hpp"

#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <stdexcept>
#include <utility>

namespace kitrig::test {

TerminalRun::TerminalRun(const std::string& command) {
    const std::string programs = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    const std::string line =
        "export TERM=xterm NO_COLOR=1 PATH='" + programs + "':$PATH; exec " + command;
    child_ = forkpty(&terminal_, nullptr, nullptr, nullptr);
    if (child_ < 0) {
        throw std::runtime_error("cannot open a terminal");
    }
    if (child_ == 0) {
        std::signal(SIGINT, SIG_DFL);
        execl("/bin/sh", "sh", "-c", line.c_str(), nullptr);
        _exit(127);
    }
}

TerminalRun::~TerminalRun() {
    if (child_ > 0) {
        kill(-child_, SIGKILL);
        waitpid(child_, nullptr, 0);
    }
    close(terminal_);
}

bool TerminalRun::await(const std::string& text) {
    while (screen_.find(text) == std::string::npos) {
        if (!read_more()) {
            return false;
        }
    }
    return true;
}

void TerminalRun::press_ctrl_c() const {
    if (write(terminal_, "\x03", 1) != 1) {
        throw std::runtime_error("cannot type on the terminal");
    }
}

int TerminalRun::finish() {
    while (read_more()) {
    }
    int status = 0;
    waitpid(std::exchange(child_, -1), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

bool TerminalRun::read_more() {
    constexpr int longest_silence_ms = 120'000;
    pollfd wanted{terminal_, POLLIN, 0};
    if (poll(&wanted, 1, longest_silence_ms) == 0) {
        kill(-child_, SIGKILL);
        return false;
    }
    std::array<char, 4096> bytes{};
    const ssize_t size = read(terminal_, bytes.data(), bytes.size());
    screen_.append(bytes.data(), size > 0 ? size : 0);
    return size > 0;
}

}  // namespace kitrig::test
