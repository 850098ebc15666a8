#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/checks/scenario/scenario_file.hpp"
#include "host/model/profile.hpp"

namespace kitrig::scenario {

class ScenarioContext;

struct ScenarioStep {
    enum class Kind { in_lockstep, begins_with_reset, outside_lockstep };

    std::string place;  // "line 12, expect"
    std::function<void(ScenarioContext&)> perform;
    Kind kind = Kind::in_lockstep;
};

// Checked from end to end against one profile. Several threads may run it at once.
struct Scenario {
    struct ExpandedStep {
        std::size_t step = 0;
        long round = 0;  // of the innermost repeat, from 1
    };

    std::string name;
    std::vector<ScenarioStep> steps;
    std::vector<ExpandedStep> sequence;    // with the repeats written out
    std::vector<std::string> input_files;  // on disk: its own, and those that it loads
    bool needs_operator = false;
    // The program is someone's work, so a crash is its failure, and a faulty board is an error.
    bool judges_program = false;
    std::optional<std::uint16_t> link_address;  // clear of the memory that the steps use
};

// `program` is a file to judge in place of the scenario's own. Throws InputError with the file and
// the line.
Scenario check_scenario(const ScenarioFile& file, const Profile& profile,
                        const std::optional<std::string>& program = {});

}  // namespace kitrig::scenario
