#include "host/campaign/acceptance/board_run.hpp"

#include <utility>

#include "host/campaign/acceptance/limits.hpp"
#include "host/io/images/reference_files.hpp"

namespace kitrig::acceptance {
namespace {

// Adds the check of the PROM to the report, and gives the reference for the other checks.
Reference read_plan_rom(const Plan& plan, const BoardAccess& access, Report& report) {
    diagnosis::BoardProm prom;
    try {
        const auto probe = access.open();
        drive::Session session(*probe, plan.reference, access.hooks);
        prom = diagnosis::read_board_prom(session, plan.advice);
        report.checks.push_back(prom.check);
        report.checks.back().name = "known PROM";
        report.suspects = prom.suspects;
    } catch (const std::exception& error) {
        report.checks.push_back(rig_trouble(error));
    }
    diagnosis::describe_prom(prom, report);
    const bool is_stand_in = prom.sound.empty() || prom.sound == plan.reference.rom;
    return is_stand_in ? plan.reference : images::with_rom(plan.reference, prom.sound);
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
    report.profile = plan.reference.profile;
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

    Time check_time{0};
    std::size_t checks_done = 0;
    BoardAccess watched = access;
    watched.open = [&] {
        std::unique_ptr<Probe> probe = access.open();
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
    report.board_time += std::exchange(check_time, Time{0});
    for (const PlanCheck& check : plan.checks) {
        if (!report.checks.empty() && report.verdict() != Verdict::pass) {
            report.not_tested.push_back({check.name, "an earlier check did not pass"});
            continue;
        }
        try {
            check.run(watched, reference, report);
        } catch (const std::exception& error) {
            report.checks.push_back(rig_trouble(error));
        }
        report.board_time += std::exchange(check_time, Time{0});
        ++checks_done;
    }
    apply_limits(plan, report);
    report.facts.insert(report.facts.begin(), {"Serial", serial});
    report.facts.push_back({"Firmware version", result.firmware_version});
    return result;
}

}  // namespace kitrig::acceptance
