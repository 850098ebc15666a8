#include "host/cli/check_run.hpp"

#include <spdlog/spdlog.h>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/base/units.hpp"
#include "host/cli/interruption.hpp"
#include "host/cli/prom_advice.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/reports/text_report.hpp"

namespace kitrig::cli {
namespace {

template <typename Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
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
    : board_(board),
      words_{command},
      reference_(board.first_reference()),
      files_(reports, *reference_.profile, joined(board.input_files(), other_inputs)) {
    catch_interruptions();
    report_.command = command;
    report_.board = reference_.profile->name;
    report_.rom = board.rom.value_or("(default monitor)");
    report_.profile = reference_.profile;
    report_.facts.push_back({"PROM SHA-256", sha256_text(reference_.rom)});
}

CheckRun::CheckRun(const std::string& command, const RigArguments& rig,
                   std::vector<std::string> other_inputs)
    : CheckRun(command, rig.board, rig.reports,
               with_given(std::move(other_inputs), {rig.probe.virtual_board.board_rom})) {
    probe_ = rig.probe;
}

void CheckRun::read_rom(const ProbeChoice& choice, const RomReading& reading) {
    if (!choice_) {
        choice_ = choice;
        reference_ = read_rom(reference_, choice, reading);
    }
}

Reference CheckRun::read_rom(const Reference& stand_in, const ProbeChoice& choice,
                             const RomReading& reading) {
    if (!board_.reads_rom_from_board() || stops_at_rom_) {
        return stand_in;
    }
    if (choice.kind == ProbeChoice::Kind::none) {
        throw InputError(
            "--rom auto reads the PROM out of a board, and --probe none has no board; give the "
            "PROM's file");
    }
    report_.is_virtual = choice.is_virtual();
    diagnosis::BoardProm prom;
    try {
        const std::unique_ptr<Probe> probe = choice.open();
        name_source(probe->info());
        drive::SessionHooks hooks;
        hooks.on_progress = [this](std::string_view, double fraction) {
            progress_.show("reading the PROM", fraction);
        };
        drive::Session session(*probe, stand_in, hooks);
        if (reading.before_link) {
            reading.before_link(session);
        }
        prom = diagnosis::read_board_prom(session, advice(), reading.link);
    } catch (const RigError& error) {
        prom.check = rig_trouble(error);
    }
    diagnosis::describe_prom(prom, report_);
    if (prom.check.verdict == Verdict::pass) {
        return images::with_rom(stand_in, prom.sound);
    }
    if (reading.need == RomReading::Need::any && !prom.bytes.empty()) {
        return images::with_rom(stand_in, prom.bytes);
    }
    rom_trouble_ = prom.check;
    bad_rom_bits_ = prom.suspects;
    if (reading.need == RomReading::Need::known && !prom.sound.empty()) {
        return images::with_rom(stand_in, prom.sound);
    }
    stops_at_rom_ = true;
    rom_trouble_->verdict = reading.judges_programs ? Verdict::error : prom.check.verdict;
    report_.board_time = prom.board_time;
    return stand_in;
}

void CheckRun::use_recorded_rom(const RecordedRom& recorded, const std::string& file) {
    const bool is_auto = board_.reads_rom_from_board();
    if (board_.rom && !is_auto) {
        return;
    }
    if (is_auto && recorded.sha256.empty()) {
        throw InputError(file,
                         "it does not say which PROM the board held, and there is no board for "
                         "--rom auto to read; give the PROM's file");
    }
    const auto rom = images::find_recorded_rom(recorded, reference_, file);
    if (rom && (is_auto || *rom != reference_.rom)) {
        reference_ = images::with_rom(reference_, *rom);
        diagnosis::describe_prom(*rom, "(as recorded)", report_);
    }
}

void CheckRun::note_own_arguments(const std::vector<std::string>& words) {
    words_.insert(words_.end(), words.begin(), words.end());
}

diagnosis::PromAdvice CheckRun::advice() const {
    // With no probe the run is of a recording, which cannot tell more; its board can.
    const auto words = choice_ ? words_ : std::vector<std::string>{"validate"};
    diagnosis::PromAdvice advice = prom_advice(words, board_, probe_);
    if (!advises_board_) {
        BoardArguments unnamed = board_;
        unnamed.board.reset();
        advice.command = prom_advice(words, unnamed, probe_).command;
    }
    return advice;
}

bool CheckRun::blame_other_prom(std::span<Check> checks, const Reference& reference,
                                const ProbeChoice& choice) {
    return !board_.reads_rom_from_board() &&
           diagnosis::blame_other_prom(
               checks, reference, [&] { return choice.open(); }, advice());
}

bool CheckRun::holds_other_prom() {
    if (plan_ == nullptr || !evidence_) {
        return choice_ && blame_other_prom(report_.checks, reference_, *choice_);
    }
    const bool may_look = choice_ && !board_.reads_rom_from_board();
    return diagnosis::blame_other_prom(
        report_, evidence_->observations, reference_,
        may_look ? [this] { return choice_->open(); } : diagnosis::ReopenProbe{}, advice());
}

void CheckRun::name_source(const ProbeInfo& source) {
    report_.probe = source.description;
    report_.is_virtual = source.is_virtual;
}

drive::SessionHooks CheckRun::begin(const ProbeInfo& source) {
    spdlog::info("{} at {} Hz, seen by {} to within {}", report_.board,
                 reference_.profile->clock_hz, source.description, duration_text(source.jitter));
    has_begun_ = true;
    name_source(source);
    files_.start_recording(
        *reference_.profile, source,
        plan_ != nullptr ? std::optional(captures::ValidateRun{board_.loopback}) : std::nullopt,
        sha256_text(reference_.rom));
    drive::SessionHooks hooks;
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
        if (!stops_at_rom_) {
            run_unless_interrupted(checks);
            name_suspects();
        }
    } catch (const InputError&) {
        throw;
    } catch (const std::exception& error) {
        report_.checks.push_back(rig_trouble(error));
    }
    add_rom_trouble();
    progress_.clear();
    if (has_begun_) {
        files_.conclude(report_);
    }
    print_report();
    files_.finish(report_);
    return exit_status_of(report_.verdict());
}

ExitStatus CheckRun::run(const ProbeChoice& choice,
                         const std::function<void(Probe&, drive::SessionHooks)>& checks) {
    report_.is_virtual = choice.is_virtual();
    read_rom(choice);
    return run([&] {
        const std::unique_ptr<Probe> probe = choice.open();
        checks(*probe, begin(probe->info()));
    });
}

// Bad bytes that were read once are a fault, even if the checks did not meet them again. They come
// first, since they may be why the rest failed.
void CheckRun::add_rom_trouble() {
    if (!rom_trouble_ || has_read_bad_rom_again()) {
        return;
    }
    report_.checks.insert(report_.checks.begin(), *rom_trouble_);
    report_.suspects.insert(report_.suspects.begin(), bad_rom_bits_.begin(), bad_rom_bits_.end());
}

bool CheckRun::has_read_bad_rom_again() const {
    return evidence_ && evidence_->observations.has_link_started &&
           !evidence_->observations.rom.empty();
}

void CheckRun::name_suspects() {
    // The search assumes a single fault and a sound PROM, so it would blame something else.
    if (!bad_rom_bits_.empty() && !has_read_bad_rom_again()) {
        return;
    }
    if (evidence_ && report_.verdict() == Verdict::fail) {
        progress_.show("looking for the fault", 1);
        if (holds_other_prom()) {
            return;
        }
        report_.suspects = plan_ != nullptr
                               ? diagnosis::diagnose(*plan_, report_.checks, *evidence_)
                               : diagnosis::diagnose(reference_, report_.checks, *evidence_);
    }
}

void CheckRun::print_report() {
    const bool has_met_board = has_begun_ || !report_.probe.empty();
    if (has_met_board) {
        reports::print(stream_, reports::text_report(report_, reports::takes_colour(stream_)));
    }
    // Trouble with the rig belongs on standard error, but need not be on one screen twice.
    const bool is_shown =
        has_met_board &&
        (stream_ == stderr || (reports::is_terminal(stream_) && reports::is_terminal(stderr)));
    const Check* deciding = report_.deciding_check();
    if (deciding != nullptr && deciding->verdict == Verdict::error && !is_shown) {
        reports::print(stderr, "kitrig: " + deciding->detail + "\n");
    }
}

}  // namespace kitrig::cli
