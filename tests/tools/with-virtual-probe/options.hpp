#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/cli/board_arguments.hpp"
#include "tests/tools/with-virtual-probe/plugged_bench.hpp"

namespace kitrig {

struct BenchPlan {
    sim::BoardSetup bench;
    Mishaps mishaps;
};

// The options before "--".
class WrapperArguments {
public:
    std::vector<cli::ArgumentGroup> groups();

    // One for each probe. Throws InputError.
    std::vector<BenchPlan> plans() const;

    // The real time for which simulated time waits for a lagging command.
    Time patience() const { return std::chrono::seconds(no_wait_ ? 0 : 30); }

private:
    cli::BoardArguments board_;
    cli::VirtualBoardArguments virtual_board_;
    std::optional<std::string> probes_;
    std::vector<std::string> ready_after_;
    std::vector<std::string> unplug_after_;
    std::vector<std::string> freeze_after_;
    bool no_wait_ = false;
};

}  // namespace kitrig
