#pragma once

#include <string>
#include <vector>

#include "host/checks/scenario/runner.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/sim/model_probe.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {

// Takes a few calls to give each answer.
class ScriptedOperator : public scenario::Operator {
public:
    void tell(const std::string& instruction) override {
        told.push_back(instruction);
        if (on_told) {
            on_told();
        }
    }
    std::optional<bool> ask(const std::string& /*question*/) override {
        return ++calls_ % 3 == 0 ? std::optional(answer) : std::nullopt;
    }

    bool answer = true;
    std::vector<std::string> told;
    std::function<void()> on_told;

private:
    int calls_ = 0;
};

// A virtual board that runs scenarios one after another, and a folder for their files.
class Stage : public ScratchFolder {
public:
    explicit Stage(const std::string& board, const std::string& fault = "", std::uint64_t seed = 1)
        : Stage(images::load_reference(board), fault, seed) {}
    explicit Stage(Reference board, const std::string& fault = "", std::uint64_t seed = 1)
        : reference(std::move(board)),
          probe(bench(fault, seed), ProbeOptions{.senses_aux = true}),
          runner(probe, reference, {}, &person) {}

    Check run(const scenario::ScenarioFile& file, const std::optional<std::string>& program = {}) {
        return runner.run(scenario::check_scenario(file, *reference.profile, program));
    }
    // "pass", or the verdict and its cause. The steps are on line 1, as a list without brackets.
    std::string outcome(const std::string& steps) {
        return outcome_of(
            run(scenario::parse_scenario_file("steps: [" + steps + "]", path("s.yaml"))));
    }
    static std::string outcome_of(const Check& check) {
        return verdict_name(check.verdict) +
               (check.verdict == Verdict::pass ? "" : ": " + check.detail);
    }

    Reference reference;
    sim::ModelProbe probe;
    ScriptedOperator person;
    scenario::ScenarioRunner runner;

private:
    sim::BoardSetup bench(const std::string& fault, std::uint64_t seed) const {
        sim::BoardSetup options{reference.profile, reference.rom, {}, seed};
        if (!fault.empty()) {
            options.faults.push_back(emu::parse_fault(fault, *reference.profile));
        }
        return options;
    }
};

}  // namespace kitrig::test
