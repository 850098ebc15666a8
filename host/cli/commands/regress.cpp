#include <filesystem>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/checks/regress/accepted.hpp"
#include "host/checks/regress/board_answer.hpp"
#include "host/checks/regress/regress_report.hpp"
#include "host/checks/regress/scenarios.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"

namespace kitrig::cli {
namespace {

class RegressCommand : public Command {
public:
    Usage usage() override {
        Usage usage{
            "regress", "Find where two PROMs behave differently",
            "Each difference comes with keys that show it in kitrig keys --probe none. With "
            "--probe,\n"
            "each is also typed on the board, to tell which PROM that behaves like. Exit status 1\n"
            "means a difference that is not accepted.\n\n"
            "Examples:\n"
            "  kitrig regress old.bin new.s19\n"
            "  kitrig regress old.bin monitor.asm --accept intended.yaml\n"
            "  kitrig regress old.bin monitor.asm --accepted intended.yaml",
            rig_.after(
                {{"Arguments",
                  {{"OLD", &old_path_, "", "The PROM as it was: an image or assembly source"},
                   {"NEW", &new_path_, "", "The PROM as it is now"}}},
                 {"Search",
                  {{"--budget",
                    {&budget_, time_limit()},
                    "TIME",
                    "The work that fits in this time with a wide margin (default: 20s)"},
                   {"--seed",
                    {&seed_, whole_number(0)},
                    "N",
                    "The seed of the search and of a virtual board (default: 1)"},
                   {"--scenarios", &scenario_files_, "FILE",
                    "Further key sequences to start from; may be repeated"},
                   {"--accepted", &accepted_path_, "FILE", "Fail only on differences beyond these"},
                   {"--accept", &accept_path_, "FILE",
                    "Accept every difference that is found, and write them to this file"}}}})};
        for (ArgumentGroup& group : usage.groups) {
            std::erase_if(group.arguments, [&](const Argument& each) {
                return each.names == "--rom" || each.names == "--no-skip" ||
                       (each.names == "--seed" && group.heading != "Search");
            });
            for (Argument& each : group.arguments) {
                if (each.names == "--probe") {
                    each.help =
                        "Also try each difference on a board: auto, usb[:SERIAL],\n"
                        "serial[:PORT], virtual or virtual-fast (default: none)";
                } else if (each.names == "--board-rom") {
                    each.help = "What its PROM really holds (default: NEW)";
                }
            }
        }
        return usage;
    }

    ExitStatus run() override {
        rig_.board.rom = old_path_;
        const Reference old_one = rig_.board.reference();
        rig_.board.rom = new_path_;
        const Reference new_one = rig_.board.reference();
        CheckRun check_run("regress", rig_, other_files());
        regress::BoardLayout layout(old_one.profile);
        const regress::Revisions revisions(layout, old_one, new_one);
        const regress::SearchOptions options = search_options(layout);
        const regress::Accepted accepted = read_accepted(layout);
        std::optional<OutputFile> accept_file;
        if (accept_path_) {
            accept_file.emplace(*accept_path_);
        }
        rig_.probe.probe = rig_.probe.probe.value_or("none");
        ProbeChoice choice = rig_.probe.choose(new_one);
        choice.bench.seed = options.seed;

        Report& report = check_run.report();
        report.facts = {{"OLD", old_path_ + ", SHA-256 " + sha256_text(old_one.rom)},
                        {"NEW", new_path_ + ", SHA-256 " + sha256_text(new_one.rom)}};
        return check_run.run([&] {
            regress::SearchResult result =
                accept_file ? regress::search(layout, revisions, old_one.rom, options)
                            : regress::search_beyond(accepted, layout, revisions, options);
            progress_.clear();
            if (accept_file) {
                accept_file->write(accepted_text(layout, revisions, result.differences, accepted));
                accept_file->commit();
                accept_all(result);
            }
            add_to_report(report, layout, result);
            if (choice.kind == ProbeChoice::Kind::none || result.differences.empty()) {
                begin_without_board(check_run);
                const KeyTiming& timing = layout.profile->key_timing;
                report.board_time =
                    from_seconds(static_cast<double>(result.presses * (timing.hold + timing.gap)) /
                                 layout.profile->clock_hz);
            } else {
                ask_board(check_run, choice, layout, revisions, result);
            }
        });
    }

private:
    // No report may replace one of them, and --accept no other.
    std::vector<std::string> other_files() const {
        if (accept_path_ && accepted_path_) {
            throw InputError("give --accept to write a file or --accepted to read one, not both");
        }
        return with_given(scenario_files_, {old_path_, accept_path_, accepted_path_});
    }

    // What --accept replaces must be such a file too, so that a slip cannot destroy another.
    regress::Accepted read_accepted(regress::BoardLayout& layout) const {
        if (accepted_path_) {
            return regress::read_accepted(*accepted_path_, layout);
        }
        std::error_code ignored;
        if (!accept_path_ || !std::filesystem::is_regular_file(*accept_path_, ignored) ||
            std::filesystem::is_empty(*accept_path_, ignored)) {
            return {};
        }
        try {
            return regress::read_accepted(*accept_path_, layout);
        } catch (const InputError& error) {
            throw InputError(std::string(error.what()) +
                             "\n--accept replaces only a sound file of accepted differences; "
                             "delete this one or name another");
        }
    }

    regress::SearchOptions search_options(regress::BoardLayout& layout) {
        regress::SearchOptions options;
        const auto add = [&](const std::vector<std::string>& scripts) {
            for (const std::string& script : scripts) {
                options.scenarios.push_back(layout.alphabet.parse(script));
            }
        };
        for (const std::string& path : scenario_files_) {
            add(regress::read_scenarios(path, *layout.profile));
        }
        add(regress::board_scenarios(layout, rig_.board.board.value_or("")));
        options.seed = seed_.value_or(1);
        options.budget = budget_.value_or(regress::default_budget);
        options.on_progress = [this](double fraction) {
            throw_if_interrupted();
            progress_.show("exploring", fraction);
        };
        return options;
    }

    static void accept_all(regress::SearchResult& result) {
        for (regress::Difference& difference : result.differences) {
            for (regress::Example& example : difference.examples) {
                example.is_accepted = true;
            }
        }
    }

    static void begin_without_board(CheckRun& check_run) {
        check_run.begin({.description = "the reference alone", .is_virtual = true});
    }

    // The probe is opened only now, since nothing would read its samples during the search.
    static void ask_board(CheckRun& check_run, const ProbeChoice& choice,
                          const regress::BoardLayout& layout, const regress::Revisions& revisions,
                          const regress::SearchResult& result) {
        std::unique_ptr<Probe> probe;
        try {
            probe = choice.open();
        } catch (const RigError&) {
            begin_without_board(check_run);
            throw;
        }
        const drive::SessionHooks hooks = check_run.begin(probe->info());
        std::vector<regress::BoardAnswer> answers;
        for (const regress::Difference& difference : result.differences) {
            hooks.on_progress("trying the board",
                              static_cast<double>(answers.size()) /
                                  static_cast<double>(result.differences.size()));
            Check& check = check_run.report().checks.at(answers.size());
            answers.push_back(
                try_on_board(*probe, hooks, layout, revisions, difference.examples.front()));
            check.facts.push_back({"board", answers.back().text});
        }
        check_run.report().facts.push_back({"The board", board_summary(answers)});
    }

    std::string old_path_;
    std::string new_path_;
    std::optional<Time> budget_;
    std::optional<std::uint64_t> seed_;
    std::optional<std::string> accepted_path_;
    std::optional<std::string> accept_path_;
    std::vector<std::string> scenario_files_;
    RigArguments rig_;
    reports::ProgressLine progress_{stderr};
};

}  // namespace

const CommandMaker make_regress_command = make_command<RegressCommand>;

}  // namespace kitrig::cli
