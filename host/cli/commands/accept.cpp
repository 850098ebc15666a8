#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/campaign/acceptance/acceptance.hpp"
#include "host/campaign/acceptance/board_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"
#include "host/cli/position_arguments.hpp"
#include "host/cli/report_files.hpp"
#include "host/cli/station_console.hpp"

namespace kitrig::cli {
namespace {

std::string login_name() {
    const passwd* user = getpwuid(getuid());
    return user != nullptr ? user->pw_name : std::to_string(getuid());
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

// The result's number keeps a retest from replacing the earlier record.
std::string record_file_name(const acceptance::BoardResult& result, std::int64_t number) {
    std::string serial = result.serial;
    std::ranges::replace_if(
        serial, [](unsigned char each) { return std::isalnum(each) == 0 && each != '-'; }, '_');
    return fmt::format("{}-{}{}-{}", serial, result.report.is_virtual ? "virtual-" : "",
                       verdict_name(result.report.verdict()), number);
}

void write_board_record(const std::filesystem::path& folder, const Profile& profile,
                        const acceptance::BoardResult& result, std::int64_t number) {
    std::string path = folder / record_file_name(result, number);
    // Another database numbers its results from 1 too.
    for (std::error_code ignored; std::filesystem::exists(path + ".html", ignored);) {
        path += "+";
    }
    ReportFiles({.html = path + ".html"}, profile, {}).finish(result.report);
}

class AcceptCommand : public Command {
public:
    Usage usage() override {
        ArgumentGroup reports = reports_.group().only({"--json", "--junit", "--html"});
        reports.arguments.push_back({"--records", &records_, "FOLDER",
                                     "Write each board's full report there, as a web page"});
        return {
            "accept",
            "Test many boards against a plan, and store each result",
            "Drives every attached probe at once. Unless each probe has exactly one board, it "
            "asks\n"
            "which serial is on which probe, round after round. --board, --clock and --rom "
            "replace\n"
            "the plan's own.\n\n"
            "Examples:\n"
            "  kitrig accept plan.yaml --roster boards.csv --operator NAME --records records\n"
            "  kitrig accept plan.yaml --probe virtual --serial A1 --serial A2 --fault "
            "open:KEY_5@A2",
            {{"Arguments", {{"PLAN", &plan_path_, "", "The checks and limits, in YAML"}}},
             {"Run",
              {{"--serial", &serials_, "SERIAL",
                "A board to test, or SERIAL@PROBE; may be repeated"},
               {"--roster", &roster_path_, "FILE", "The boards to test, as a CSV table"},
               {"--operator", &operator_, "NAME", "Who runs the test (default: the login name)"},
               {"--station", &station_, "NAME", "Where it is run (default: the host name)"},
               {"--db", &database_, "FILE",
                std::string("The database of results (default: ") + acceptance::default_database +
                    ")"},
               {"--resume", &resumes_, "",
                "Go on with the last run; skip the boards that passed or failed"}}},
             board_.group().only({"--board", "--clock", "--rom", "--loopback", "--no-skip"}),
             positions_.probe_group(),
             positions_.virtual_group(),
             reports}};
    }

    ExitStatus run() override {
        const acceptance::Plan plan = acceptance::load_plan(
            plan_path_, {board_.board, board_.rom, board_.clock, board_.loopback, !board_.no_skip});
        StationConsole console;
        const bool makes_boards = positions_.makes_boards();
        const acceptance::Roster roster = read_roster();
        if (plan.needs_operator && !console.can_ask()) {
            throw InputError(plan_path_, "a scenario asks the operator, so it needs a terminal");
        }
        const std::string database = database_.value_or(acceptance::default_database);
        ReportFiles files(reports_, *plan.reference.profile,
                          with_given(plan.input_files,
                                     {database, roster_path_, positions_.virtual_board.board_rom}));
        const std::vector<acceptance::TestPosition> positions =
            positions_.positions(plan.reference, roster);
        acceptance::PositionAssigner assigner(positions, roster, console, makes_boards);
        const acceptance::Acceptance::OnStored write_record = prepare_records(plan);

        catch_interruptions();
        acceptance::ResultStore store(database, acceptance::ResultStore::Mode::create_if_missing);
        const acceptance::RunRecord record = describe_run(plan, positions.front().is_virtual);
        acceptance::Acceptance acceptance(plan, record, store, console, assigner);
        if (resumes_) {
            acceptance.resume();
        }
        Report summary = acceptance::blank_report(plan, record);
        for (const acceptance::TestPosition& position : positions) {
            summary.probe += (summary.probe.empty() ? "" : ", ") + position.name;
        }
        acceptance.run(roster, summary, write_record);
        console.say(closing_text(summary, database));
        if (const std::string& trouble = acceptance.storage_trouble(); !trouble.empty()) {
            summary.checks.push_back({"records", Verdict::error, trouble});
            files.finish(summary);
            throw RigError("the run ended early: " + trouble);
        }
        files.finish(summary);
        return exit_status_of(summary.verdict());
    }

private:
    acceptance::Roster read_roster() const {
        acceptance::Roster roster;
        if (roster_path_) {
            roster.add_table(read_text_file(*roster_path_), *roster_path_);
        }
        for (const std::string& serial : serials_) {
            roster.add_typed(serial, "--serial");
        }
        return roster;
    }

    acceptance::Acceptance::OnStored prepare_records(const acceptance::Plan& plan) const {
        if (!records_) {
            return {};
        }
        const std::filesystem::path folder = *records_;
        std::error_code trouble;
        std::filesystem::create_directories(folder, trouble);
        if (trouble || access(folder.c_str(), W_OK) != 0) {
            throw InputError(*records_, "is not a folder that can be made or written to");
        }
        return [folder, &plan](const acceptance::BoardResult& result, std::int64_t number) {
            write_board_record(folder, *plan.reference.profile, result, number);
        };
    }

    acceptance::RunRecord describe_run(const acceptance::Plan& plan, bool is_virtual) const {
        return {.operator_name = operator_.value_or(login_name()),
                .station = station_.value_or(host_name()),
                .plan_name = plan.name,
                .plan_sha256 = plan.sha256,
                .setup_sha256 = plan.setup_sha256,
                .board = plan.reference.profile->name,
                .rom_sha256 = plan.reads_rom ? plan.rom_name : sha256_text(plan.reference.rom),
                .host_version = KITRIG_VERSION,
                .is_virtual = is_virtual};
    }

    static std::string closing_text(const Report& summary, const std::string& database) {
        std::array<int, 3> counts{};
        std::array<std::string, 3> serials;
        for (const Check& board : summary.checks) {
            const auto kind = static_cast<std::size_t>(board.verdict);
            serials.at(kind) += (counts.at(kind)++ == 0 ? "" : ", ") + board.name;
        }
        std::string text = "\n";
        text += counts[1] > 0 ? "Failed: " + serials[1] + "\n" : "";
        text += counts[2] > 0 ? "No verdict: " + serials[2] + " (--resume tries again)\n" : "";
        text += summary.is_virtual ? "The boards were virtual: no hardware was tested.\n" : "";
        return text +
               fmt::format("{} passed, {} failed, {} without a verdict; the results are in {}",
                           counts[0], counts[1], counts[2], database);
    }

    std::string plan_path_;
    std::vector<std::string> serials_;
    std::optional<std::string> roster_path_;
    std::optional<std::string> operator_;
    std::optional<std::string> station_;
    std::optional<std::string> database_;
    std::optional<std::string> records_;
    bool resumes_ = false;
    BoardArguments board_;
    PositionArguments positions_;
    ReportArguments reports_;
};

}  // namespace

const CommandMaker make_accept_command = make_command<AcceptCommand>;

}  // namespace kitrig::cli
