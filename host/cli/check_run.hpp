#pragma once

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

#include "host/cli/probe_arguments.hpp"
#include "host/cli/report_files.hpp"
#include "host/diagnosis/diagnosis.hpp"
#include "host/diagnosis/other_prom.hpp"
#include "host/drive/session.hpp"
#include "host/io/reports/terminal.hpp"
#include "host/model/recorded_rom.hpp"

namespace kitrig::cli {

// The options of every command that drives a board.
struct RigArguments {
    BoardArguments board;
    ProbeArguments probe;
    ReportArguments reports;

    // The command's own groups, and then these.
    std::vector<ArgumentGroup> after(std::vector<ArgumentGroup> own);
};

// How a command has the PROM read under --rom auto.
struct RomReading {
    // What it takes to go on: a known good PROM, a known one whose bad bytes are found, or any.
    enum class Need { sound, known, any } need = Need::sound;
    keylink::TransferOptions link;
    std::function<void(drive::Session&)> before_link;
    bool judges_programs = false;  // and so has no verdict on a faulty board
};

// What surrounds every checking command: progress, Ctrl-C, the reports and the exit status.
class CheckRun {
public:
    // Loads the board and opens the report files, so it throws InputError before any key is
    // pressed.
    CheckRun(const std::string& command, const BoardArguments& board,
             const ReportArguments& reports, const std::vector<std::string>& other_inputs);
    CheckRun(const std::string& command, const RigArguments& rig,
             std::vector<std::string> other_inputs = {});

    const Reference& reference() const { return reference_; }
    Report& report() { return report_; }
    ReportFiles& files() { return files_; }

    // With --rom auto, reads the board's PROM and makes it the reference; if it will not do, run()
    // reports that and checks nothing. run() calls this for a command that has not.
    void read_rom(const ProbeChoice& choice, const RomReading& reading = {});
    // The same for a further board, whose reference it returns.
    Reference read_rom(const Reference& stand_in, const ProbeChoice& choice,
                       const RomReading& reading);
    // Makes a recording's own PROM the reference, unless --rom names a file.
    void use_recorded_rom(const RecordedRom& recorded, const std::string& file);

    // For advice that repeats the command.
    void note_own_arguments(const std::vector<std::string>& words);
    // Where those arguments chose the boards, and --board would overrule them.
    void omit_board_from_advice() { advises_board_ = false; }
    // Says so in place of their divergences, if the board holds another PROM than `reference`.
    bool blame_other_prom(std::span<Check> checks, const Reference& reference,
                          const ProbeChoice& choice);

    bool has_begun() const { return has_begun_; }

    // For a command whose standard output is data.
    void report_on_standard_error() { stream_ = stderr; }

    // After a failure, run() names suspects: from the samples, and the observations of a plan if
    // any.
    diagnosis::Evidence& diagnose_failure(const validation::ValidationPlan* plan = nullptr) {
        plan_ = plan;
        return evidence_.emplace();
    }

    // Notes where the samples come from, and gives the hooks to pass them to.
    drive::SessionHooks begin(const ProbeInfo& source);

    // Both run `checks`, which add to report(), and write the reports even if the rig fails.
    ExitStatus run(const std::function<void()>& checks);
    ExitStatus run(const ProbeChoice& choice,
                   const std::function<void(Probe&, drive::SessionHooks)>& checks);

private:
    void name_source(const ProbeInfo& source);
    diagnosis::PromAdvice advice() const;
    bool holds_other_prom();
    void add_rom_trouble();
    bool has_read_bad_rom_again() const;
    void name_suspects();
    void print_report();

    BoardArguments board_;
    ProbeArguments probe_;
    std::vector<std::string> words_;
    std::optional<ProbeChoice> choice_;
    std::optional<Check> rom_trouble_;
    std::vector<Suspect> bad_rom_bits_;
    bool advises_board_ = true;
    bool stops_at_rom_ = false;
    Reference reference_;
    ReportFiles files_;
    Report report_;
    std::optional<diagnosis::Evidence> evidence_;
    const validation::ValidationPlan* plan_ = nullptr;
    reports::ProgressLine progress_{stderr};
    std::FILE* stream_ = stdout;
    bool has_begun_ = false;
};

}  // namespace kitrig::cli
