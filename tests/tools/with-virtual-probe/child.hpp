#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "host/model/sample.hpp"

namespace kitrig {

// Holds back the signals that Child passes on. Call it before any thread starts.
void block_forwarded_signals();

// Ends this process in the way that a wait status describes.
[[noreturn]] void exit_like(int wait_status);

// The command that runs against the benches. It never outlives this process.
class Child {
public:
    // A command that cannot be started exits with 126 or 127, as in a shell.
    explicit Child(std::vector<std::string> command);
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    // Passes on signals for up to `timeout`. Gives the wait status once the command has ended.
    std::optional<int> wait_for(Time timeout);

private:
    pid_t pid_ = 0;
};

}  // namespace kitrig
