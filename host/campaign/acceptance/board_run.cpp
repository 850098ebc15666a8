#include "host/campaign/acceptance/board_run.hpp"

#include <utility>

#include "host/base/errors.hpp"
#include "host/campaign/acceptance/limits.hpp"
#include "host/io/images/reference_files.hpp"

namespace kitrig::acceptance {
namespace {

void run_plan_check(const PlanCheck& check, const BoardAccess& access, Report& report) {
    try {
        check.run(access, report);
    } catch (const RigError& error) {
        report.checks.push_back({"rig", Verdict::error, error.what()});
    } catch (const std::exception& error) {
        report.checks.push_back(
            {"rig", Verdict::error, std::string("internal error: ") + error.what()});
    }
}

// Adds the check of the PROM to the report, and gives the reference for the other checks.
Reference read_plan_rom(const Plan& plan, const BoardAccess& access, Report& report) {
    diagnosis::BoardProm prom;
    const auto read = [&](const BoardAccess& board, Report&) {
        const auto probe = board.open(probe_options_for(*plan.reference.profile));
        drive::Session session(*probe, plan.reference, board.hooks);
        prom = diagnosis::read_board_prom(session, plan.advice);
        report.checks.push_back(prom.check);
        report.checks.back().name = "known PROM";
        report.suspects = prom.suspects;
    };
    run_plan_check({"known PROM", read}, access, report);
    diagnosis::describe_prom(prom, report);
    return prom.sound.empty() ? plan.reference : images::with_rom(plan.reference, prom.sound);
}

void apply_limits(const Plan& plan, Report& report) {
    const bool has_passed = report.verdict() == Verdict::pass;
    for (const Limit& limit : plan.limits) {
        if (has_passed) {
            report.checks.push_back(judge_limit(limit, report.checks));
        } else {
            // What a faulty board or a lost probe left is no sound measurement.
            report.not_tested.push_back({"limit on " + limit.name, "a check did not pass"});
        }
    }
}

}  // namespace

Report blank_report(const Plan& plan, const RunRecord& run) {
    Report report;
    report.command = "accept";
    report.board = run.board;
    report.rom = plan.rom_name;
    report.is_virtual = run.is_virtual;
    report.display_words = plan.reference.profile->display_words;
    report.wiring = plan.reference.profile->display;
    report.board_spec = plan.reference.profile;
    report.facts = {{"Operator", run.operator_name},  {"Station", run.station},
                    {"Plan", run.plan_name},          {"Plan SHA-256", run.plan_sha256},
                    {"PROM SHA-256", run.rom_sha256}, {"kitrig version", run.host_version}};
    return report;
}

BoardResult test_board(const Plan& plan, const RunRecord& run, const std::string& serial,
                       const std::string& position_name, const BoardAccess& access) {
    BoardResult result{serial, "", blank_report(plan, run)};
    Report& report = result.report;
    report.probe = position_name;

    Time board_time{0};
    Time check_time{0};
    std::size_t checks_done = 0;
    BoardAccess watched = access;
    watched.open = [&](const ProbeOptions& options) {
        std::unique_ptr<Probe> probe = access.open(options);
        result.firmware_version = probe->info().firmware_version;
        report.is_virtual |= probe->info().is_virtual;
        return probe;
    };
    watched.hooks.on_sample = [&](const Sample& sample) { check_time = sample.time; };
    watched.hooks.on_progress = [&](std::string_view what, double fraction) {
        if (access.hooks.on_progress) {
            access.hooks.on_progress(what, (static_cast<double>(checks_done) + fraction) /
                                               static_cast<double>(plan.checks.size()));
        }
    };

    watched.advice = plan.reads_rom ? nullptr : &plan.advice;
    const Reference reference =
        plan.reads_rom ? read_plan_rom(plan, watched, report) : plan.reference;
    board_time += std::exchange(check_time, Time{0});
    for (const PlanCheck& check : plan.checks) {
        if (!report.checks.empty() && report.verdict() != Verdict::pass) {
            report.not_tested.push_back({check.name, "an earlier check did not pass"});
            continue;
        }
        const auto run_remade = [&](const BoardAccess& board, Report& own) {
            check.remake(reference).run(board, own);
        };
        run_plan_check(
            reference.rom == plan.reference.rom ? check : PlanCheck{check.name, run_remade},
            watched, report);
        board_time += std::exchange(check_time, Time{0});
        ++checks_done;
    }
    apply_limits(plan, report);
    report.board_time = board_time;
    report.facts.insert(report.facts.begin(), {"Serial", serial});
    report.facts.push_back({"Firmware version", result.firmware_version});
    return result;
}

}  // namespace kitrig::acceptance
