#pragma once

#include <doctest/doctest.h>

#include <map>
#include <random>

#include "host/checks/validation/validation.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/sim/board_setup.hpp"

namespace kitrig::test {

inline const validation::ValidationPlan& plan_for(const std::string& board) {
    static std::map<std::string, validation::ValidationPlan> plans;
    if (!plans.contains(board)) {
        plans.emplace(board, images::load_reference(board));
    }
    return plans.at(board);
}

// An empty `fault` gives a healthy board.
inline sim::BoardSetup bench_with(const std::string& board, const std::string& fault,
                                  unsigned seed) {
    const Reference& reference = plan_for(board).reference;
    sim::BoardSetup bench{reference.profile, reference.rom, {}, seed};
    if (!fault.empty()) {
        bench.faults.push_back(emu::parse_fault(fault, *reference.profile));
    }
    return bench;
}

inline Time random_time(std::mt19937& random, Time least, Time most) {
    return least + (most - least) * (random() % 1000) / 1000;
}

inline Report validated(const validation::ValidationPlan& plan, Probe& probe,
                        const drive::SessionHooks& hooks = {}) {
    validation::Validation validation(plan, probe, hooks);
    while (!validation.is_done()) {
        validation.run_next_part();
    }
    Report report;
    report.checks = validation.checks();
    return report;
}

// "pass", or else the verdict and the name of each check that did not pass.
inline std::string outcome_of(const Report& report) {
    std::string text;
    for (const Check& check : report.checks) {
        if (check.verdict != Verdict::pass) {
            text += (text.empty() ? "" : ", ") + (verdict_name(check.verdict) + (" " + check.name));
        }
    }
    return text.empty() ? verdict_name(report.verdict()) : text;
}

inline std::string details_of(const Report& report) {
    std::string text;
    for (const Check& check : report.checks) {
        text += check.name + ": " + check.detail + "\n";
    }
    return text;
}

}  // namespace kitrig::test
