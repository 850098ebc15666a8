#include "host/cli/check_run.hpp"

#include <spdlog/spdlog.h>

#include "host/cli/interruption.hpp"
#include "host/core/errors.hpp"
#include "host/core/units.hpp"
#include "host/formats/checksums.hpp"
#include "host/report/text_report.hpp"

namespace kitrig {
namespace {

template <typename Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::vector<std::string> with_board_rom(std::vector<std::string> files,
                                        const ProbeArguments& probe) {
    if (probe.virtual_board.board_rom) {
        files.push_back(*probe.virtual_board.board_rom);
    }
    return files;
}

ExitStatus exit_status_of(Verdict verdict) {
    if (verdict == Verdict::error) {
        return ExitStatus::no_verdict;
    }
    return verdict == Verdict::pass ? ExitStatus::pass : ExitStatus::differs;
}

// An interrupted read looks like a bad file.
void run_unless_interrupted(const std::function<void()>& checks) {
    try {
        checks();
    } catch (const InputError&) {
        throw_if_interrupted();
        throw;
    }
}

}  // namespace

std::vector<ArgumentGroup> RigArguments::after(std::vector<ArgumentGroup> own) {
    return joined(std::move(own),
                  {board.group(), probe.group(), probe.virtual_board.group(), reports.group()});
}

CheckRun::CheckRun(const std::string& command, const BoardArguments& board,
                   const ReportArguments& reports, const std::vector<std::string>& other_inputs)
    : reference_(board.reference()),
      files_(reports, *reference_.profile, joined(board.input_files(), other_inputs)) {
    catch_interruptions();
    report_.command = command;
    report_.board = reference_.profile->name;
    report_.rom = board.rom.value_or("(default monitor)");
    report_.display_words = reference_.profile->display.words;
    report_.wiring = reference_.profile->display;
    report_.facts.push_back({"PROM SHA-256", sha256_text(reference_.rom)});
}

CheckRun::CheckRun(const std::string& command, const RigArguments& rig,
                   std::vector<std::string> other_inputs)
    : CheckRun(command, rig.board, rig.reports,
               with_board_rom(std::move(other_inputs), rig.probe)) {}

SessionHooks CheckRun::begin(const ProbeInfo& source) {
    spdlog::info("{} at {} Hz, seen by {} to within {}", report_.board,
                 reference_.profile->clock_hz, source.description, duration_text(source.jitter));
    has_begun_ = true;
    report_.probe = source.description;
    report_.is_virtual = source.is_virtual;
    files_.start_recording(*reference_.profile, source,
                           plan_ != nullptr ? std::optional(plan_->revision) : std::nullopt);
    SessionHooks hooks;
    hooks.on_sample = [this](const Sample& sample) {
        report_.board_time = sample.time;
        files_.record(sample);
    };
    hooks.on_progress = [this](std::string_view what, double fraction) {
        progress_.show(what, fraction);
    };
    return evidence_ ? evidence_->listen(hooks, source) : hooks;
}

ExitStatus CheckRun::run(const std::function<void()>& checks) {
    try {
        run_unless_interrupted(checks);
        name_suspects();
    } catch (const InputError&) {
        throw;
    } catch (const RigError& error) {
        report_.checks.push_back({"rig", Verdict::error, error.what()});
    } catch (const std::exception& error) {
        report_.checks.push_back(
            {"rig", Verdict::error, std::string("internal error: ") + error.what()});
    }
    progress_.clear();
    if (has_begun_) {
        files_.conclude(report_);
    }
    print_report();
    files_.finish(report_);
    return exit_status_of(report_.verdict());
}

ExitStatus CheckRun::run(const ProbeChoice& choice,
                         const std::function<void(Probe&, SessionHooks)>& checks) {
    report_.is_virtual = choice.is_virtual();
    return run([&] {
        const std::unique_ptr<Probe> probe = make_interruptible(choice.open());
        checks(*probe, begin(probe->info()));
    });
}

void CheckRun::name_suspects() {
    if (evidence_ && report_.verdict() == Verdict::fail) {
        progress_.show("looking for the fault", 1);
        report_.suspects = plan_ != nullptr ? diagnose(*plan_, report_.checks, *evidence_)
                                            : diagnose(reference_, report_.checks, *evidence_);
    }
}

void CheckRun::print_report() {
    if (has_begun_) {
        print(stream_, text_report(report_, takes_colour(stream_)));
    }
    // Trouble with the rig belongs on standard error, but need not be on one screen twice.
    const bool is_shown =
        has_begun_ && (stream_ == stderr || (is_terminal(stream_) && is_terminal(stderr)));
    const Check* deciding = report_.deciding_check();
    if (deciding != nullptr && deciding->verdict == Verdict::error && !is_shown) {
        print(stderr, "kitrig: " + deciding->detail + "\n");
    }
}

}  // namespace kitrig
