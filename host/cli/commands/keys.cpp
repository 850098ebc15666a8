#include <fmt/format.h>

#include <filesystem>

#include "host/base/errors.hpp"
#include "host/checks/scenario/recording.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/drive/press_keys.hpp"
#include "host/io/profiles/profile_source.hpp"

namespace kitrig::cli {
namespace {

class KeysCommand : public Command {
public:
    Usage usage() override {
        return {
            "keys", "Press keys in lockstep, and print the display after each",
            "A key's name is that key, in any case; anything else is split into hex digits. 0xFC\n"
            "forces digits where a key has the same name, and +2.5s waits. RESET is pressed first\n"
            "unless the keys start with it. Standard output holds only the table.\n\n"
            "Example:\n"
            "  kitrig keys RESET E000 M 12 GO M --rom monitor.bin --probe none",
            rig_.after({{"Arguments",
                         {{"KEYS", &keys_, "", "The keys to press, such as RESET E000 M"},
                          {"--record", &record_, "FILE",
                           "If the run passes, save the keys and displays as a scenario"}}}})};
    }

    ExitStatus run() override {
        CheckRun check_run("keys", rig_);
        std::optional<OutputFile> scenario;
        check_run.files().open(record_, scenario);
        const Reference& reference = check_run.reference();
        const auto actions =
            parse_keys(fmt::format("{}", fmt::join(keys_, " ")), *reference.profile);
        if (actions.empty()) {
            throw InputError("no keys were given; try RESET E000 M");
        }
        const ProbeChoice choice = rig_.probe.choose(reference);
        check_run.note_own_arguments(keys_);
        check_run.diagnose_failure();
        check_run.report_on_standard_error();
        std::vector<Step> shown;
        const ExitStatus status =
            check_run.run(choice, [&](Probe& probe, drive::SessionHooks hooks) {
                reports::print(stdout, "key\tsegments\ttext\n");
                hooks.on_step = [&](const Step& step) {
                    print_row(step, *reference.profile);
                    if (record_) {
                        shown.push_back(step);
                    }
                };
                const bool compare = choice.kind != ProbeChoice::Kind::none;
                check_run.report().checks.push_back(
                    drive::press_keys(probe, reference, actions, compare, hooks));
            });
        if (scenario && status == ExitStatus::pass) {
            scenario->write(scenario::recorded_scenario(std::filesystem::path(*record_).stem(),
                                                        board_from(*record_, *reference.profile),
                                                        reference, actions, shown));
            scenario->commit();
        }
        return status;
    }

private:
    // A scenario names a profile by its path from the scenario.
    std::string board_from(const std::string& scenario, const Profile& profile) const {
        const std::string board = rig_.board.board.value_or(profile.name);
        return profiles::find_profile_source(board).is_builtin
                   ? board
                   : std::filesystem::proximate(board,
                                                std::filesystem::absolute(scenario).parent_path())
                         .string();
    }

    static void print_row(const Step& step, const Profile& profile) {
        reports::print(stdout, fmt::format("{}\t{}\t{}\n", step.label, segments_text(step.observed),
                                           glyph_text(step.observed, profile.display_words)));
    }

    std::vector<std::string> keys_;
    std::optional<std::string> record_;
    RigArguments rig_;
};

}  // namespace

const CommandMaker make_keys_command = make_command<KeysCommand>;

}  // namespace kitrig::cli
