#include "tests/tools/with-virtual-probe/child.hpp"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace kitrig {
namespace {

sigset_t forwarded_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2}) {
        sigaddset(&signals, number);
    }
    return signals;
}

void unblock_forwarded_signals() {
    const sigset_t signals = forwarded_signals();
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
}

[[noreturn]] void become(const std::vector<char*>& arguments, const std::string& complaint) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_DFL);  // GLib ignores it
    unblock_forwarded_signals();
    execvp(arguments.front(), arguments.data());
    const int status = errno == ENOENT ? 127 : 126;
    std::perror(complaint.c_str());
    _exit(status);
}

}  // namespace

void block_forwarded_signals() {
    const sigset_t signals = forwarded_signals();
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::signal(SIGCHLD, SIG_DFL);  // if it were inherited as ignored, there would be no status
}

void exit_like(int wait_status) {
    if (WIFEXITED(wait_status)) {
        std::exit(WEXITSTATUS(wait_status));
    }
    const rlimit no_core_file{};
    setrlimit(RLIMIT_CORE, &no_core_file);
    std::signal(WTERMSIG(wait_status), SIG_DFL);
    unblock_forwarded_signals();
    std::raise(WTERMSIG(wait_status));
    std::exit(128 + WTERMSIG(wait_status));
}

Child::Child(std::vector<std::string> command) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& word : command) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    const std::string complaint = "with-virtual-probe: cannot run " + command.front();
    pid_ = fork();
    if (pid_ == 0) {
        become(arguments, complaint);
    }
    if (pid_ < 0) {
        throw std::system_error(errno, std::generic_category(), "cannot start the command");
    }
}

Child::~Child() {
    if (pid_ > 0) {
        kill(pid_, SIGKILL);
        waitpid(pid_, nullptr, 0);
    }
}

std::optional<int> Child::wait_for(Time timeout) {
    const sigset_t signals = forwarded_signals();
    const auto seconds = std::chrono::floor<std::chrono::seconds>(timeout);
    const timespec limit{.tv_sec = seconds.count(), .tv_nsec = (timeout - seconds).count()};
    siginfo_t signal{};
    // What the terminal sends has reached the command already.
    if (sigtimedwait(&signals, &signal, &limit) > 0 && signal.si_code != SI_KERNEL) {
        kill(pid_, signal.si_signo);
    }
    int status = 0;
    if (waitpid(pid_, &status, WNOHANG) != pid_) {
        return std::nullopt;
    }
    pid_ = 0;
    return status;
}

}  // namespace kitrig
