#pragma once

#include "host/campaign/acceptance/limits.hpp"
#include "host/campaign/acceptance/test_position.hpp"
#include "host/checks/scenario/operator.hpp"
#include "host/diagnosis/board_prom.hpp"
#include "host/drive/session.hpp"

namespace kitrig::acceptance {

// What a check of the plan works with, for one board.
struct BoardAccess {
    OpenProbe open;  // each check opens the probe for itself
    drive::SessionHooks hooks;
    scenario::Operator* person = nullptr;
    const diagnosis::PromAdvice* advice = nullptr;  // for a board that may hold another PROM
};

struct PlanCheck {
    std::string name;
    // Adds to the report, or throws RigError. Any number of threads may call it at once. The
    // reference is the plan's, but for the PROM if that was read out of the board.
    std::function<void(const BoardAccess&, const Reference&, Report&)> run;
};

// What the command line puts in place of the plan's own fields.
struct PlanOverrides {
    std::optional<std::string> board;
    std::optional<std::string> rom;
    std::optional<double> clock_hz;
    bool loopback = false;
    bool skip_loops = true;
};

struct Plan {
    std::string name;
    std::string sha256;        // of its text as UTF-8 with '\n'
    std::string setup_sha256;  // of the profile, the clock, the scenarios and what they load
    Reference reference;
    std::string rom_name;
    bool reads_rom = false;  // out of each board; `reference` then only stands in
    diagnosis::PromAdvice advice;
    std::vector<PlanCheck> checks;
    std::vector<Limit> limits;
    std::vector<std::string> input_files;
    bool needs_operator = false;
};

// Reads and checks the plan and all that it names. Throws InputError.
Plan load_plan(const std::string& path, const PlanOverrides& overrides = {});

}  // namespace kitrig::acceptance
