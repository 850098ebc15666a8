#include <fmt/format.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/checks/scenario/program_folder.hpp"
#include "host/checks/scenario/runner.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/terminal_operator.hpp"
#include "host/io/images/reference_files.hpp"

namespace kitrig::cli {
namespace {

// One check of the report.
struct ScenarioJob {
    scenario::Scenario scenario;
    std::optional<std::string> refusal;  // of a program that cannot be loaded
};

// Neighbouring scenarios for one board share a probe.
struct BoardJob {
    BoardArguments board;
    Reference reference;
    ProbeChoice choice;
    std::vector<ScenarioJob> scenarios;
};

ScenarioJob job_for_program(const scenario::ScenarioFile& file, const Profile& profile,
                            const scenario::ProgramFile& program) {
    ScenarioJob job;
    try {
        job.scenario = scenario::check_scenario(file, profile, program.path);
    } catch (const InputError& error) {
        const std::string mistakes = error.what();
        job.refusal = "cannot be loaded: " + mistakes.substr(0, mistakes.find('\n'));
    }
    job.scenario.name = program.name;
    return job;
}

class RunCommand : public Command {
public:
    Usage usage() override {
        return {
            "run", "Run scenarios, or one check on students' programs",
            fmt::format("Every file is checked before any key is pressed. A scenario's 'board' "
                        "chooses the\n"
                        "board unless --board is given. docs/scenarios.md describes the steps.\n\n"
                        "Built-in checks:\n  {}\n\n"
                        "Examples:\n"
                        "  kitrig run memory.yaml --probe virtual\n"
                        "  kitrig run d5/tp3 --program handed-in/ --table results.csv",
                        fmt::join(scenario::builtin_scenarios(), " ")),
            rig_.after({{"Arguments",
                         {{"SCENARIO", &names_, "", "A YAML file or a built-in check"},
                          {"--program,--programs", &program_paths_, "FILE|FOLDER",
                           "Judge these in place of the scenario's program; may be repeated"},
                          {"--table", &table_path_, "FILE", "Write a CSV row for each result"}}}})};
    }

    ExitStatus run() override {
        if (!program_paths_.empty() && names_.size() > 1) {
            throw InputError("--program", "takes one scenario at a time");
        }
        const scenario::ProgramList list = scenario::find_programs(program_paths_);
        for (const std::string& name : names_) {
            add_scenario(scenario::open_scenario(name), list.programs);
        }
        if (board_jobs_.size() > 1 && rig_.reports.vcd) {
            throw InputError("--vcd", "records one board, and these scenarios are for several");
        }
        RigArguments first = rig_;
        first.board = board_jobs_.front().board;
        CheckRun check_run("run", first, inputs_);
        std::optional<OutputFile> table;
        check_run.files().open(table_path_, table);
        Report& report = check_run.report();
        report.is_virtual = board_jobs_.front().choice.is_virtual();
        report.facts.insert(report.facts.end(), facts_.begin(), facts_.end());
        for (const std::string& name : list.other_files) {
            report.not_tested.push_back({name, "its ending is not that of a source or an image"});
        }
        check_run.note_own_arguments(names_);
        for (const std::string& path : program_paths_) {
            check_run.note_own_arguments({"--program", path});
        }
        if (!rig_.board.board) {
            check_run.omit_board_from_advice();
        }
        read_roms(check_run);
        const ExitStatus status = check_run.run([&] { run_boards(check_run); });
        if (table && check_run.has_begun()) {
            table->write(scenario::results_csv(report));
            table->commit();
        }
        return status;
    }

private:
    void add_scenario(const scenario::ScenarioFile& file,
                      const std::vector<scenario::ProgramFile>& programs) {
        if (!programs.empty() && file.root.find("program") == nullptr) {
            file.root.fail("--program needs a scenario with a 'program' field, which it replaces");
        }
        BoardArguments board = rig_.board;
        board.board = board.board ? board.board : file.board;
        if (board_jobs_.empty() || board_jobs_.back().board.board != board.board) {
            const Reference reference = board.first_reference();
            board_jobs_.push_back({board, reference, rig_.probe.choose(reference)});
            board_jobs_.back().choice.bench.refuses_undefined_opcode = false;
            note_inputs(board.input_files());
        }
        BoardJob& board_job = board_jobs_.back();
        // With its own program first, so that the teacher's mistake is not taken for a student's.
        scenario::Scenario own = scenario::check_scenario(file, *board_job.reference.profile);
        note_inputs(own.input_files);
        if (programs.empty()) {
            board_job.scenarios.push_back({std::move(own)});
            return;
        }
        facts_.push_back({"Check", file.name});
        for (const scenario::ProgramFile& program : programs) {
            board_job.scenarios.push_back(
                job_for_program(file, *board_job.reference.profile, program));
            note_inputs({program.path});
        }
    }

    void note_inputs(const std::vector<std::string>& files) {
        inputs_.insert(inputs_.end(), files.begin(), files.end());
    }

    // Neighbours with the same monitor are one board with other equipment, so it is read once.
    void read_roms(CheckRun& check_run) {
        const RomReading reading{.judges_programs = !program_paths_.empty()};
        check_run.read_rom(board_jobs_.front().choice, reading);
        std::vector<std::uint8_t> stand_in = board_jobs_.front().reference.rom;
        std::vector<std::uint8_t> rom = check_run.reference().rom;
        for (BoardJob& board_job : board_jobs_) {
            if (board_job.reference.rom != stand_in) {
                stand_in = board_job.reference.rom;
                rom = check_run.read_rom(board_job.reference, board_job.choice, reading).rom;
            }
            board_job.reference = images::with_rom(board_job.reference, rom);
        }
    }

    void run_boards(CheckRun& check_run) {
        Report& report = check_run.report();
        drive::SessionHooks hooks;
        for (const BoardJob& board_job : board_jobs_) {
            std::unique_ptr<Probe> probe = board_job.choice.open();
            if (&board_job == &board_jobs_.front()) {
                hooks = check_run.begin(probe->info());
            } else {
                hooks.on_sample = [&report, before = report.board_time](const Sample& sample) {
                    report.board_time = before + sample.time;
                };
            }
            run_scenarios(board_job, *probe, hooks, report);
            probe.reset();
            check_run.blame_other_prom(std::span(report.checks).last(board_job.scenarios.size()),
                                       board_job.reference, board_job.choice);
        }
        if (!program_paths_.empty()) {
            const auto passes = std::ranges::count(report.checks, Verdict::pass, &Check::verdict);
            report.facts.push_back(
                {"Passed", fmt::format("{} of {}", passes, report.checks.size())});
        }
    }

    void run_scenarios(const BoardJob& board_job, Probe& probe, const drive::SessionHooks& hooks,
                       Report& report) {
        scenario::ScenarioRunner runner(probe, board_job.reference, hooks, &operator_);
        for (const ScenarioJob& job : board_job.scenarios) {
            // Once the probe is lost, each job that is left ends at once with that error.
            Check& check = report.checks.emplace_back(
                job.refusal ? Check{job.scenario.name, Verdict::fail, *job.refusal}
                            : runner.run(job.scenario));
            if (board_jobs_.size() > 1) {
                check.facts.push_back({"Board", board_job.reference.profile->name});
            }
        }
    }

    std::vector<std::string> names_;
    std::vector<std::string> program_paths_;
    std::optional<std::string> table_path_;
    RigArguments rig_;

    std::vector<BoardJob> board_jobs_;
    std::vector<std::string> inputs_;
    std::vector<Fact> facts_;
    TerminalOperator operator_;
};

}  // namespace

const CommandMaker make_run_command = make_command<RunCommand>;

}  // namespace kitrig::cli
