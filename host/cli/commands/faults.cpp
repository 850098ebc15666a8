#include <fmt/core.h>

#include <sstream>
#include <thread>

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/campaign/grading/grade_report.hpp"
#include "host/campaign/grading/selection.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"
#include "host/cli/probe_arguments.hpp"
#include "host/cli/report_files.hpp"
#include "host/io/reports/terminal.hpp"

namespace kitrig::cli {
namespace {

constexpr std::size_t diagnosed_by_default = 5;
constexpr std::size_t most_threads = 1024;

struct SelectionArguments {
    std::vector<std::string> classes;
    std::optional<std::uint64_t> sample;
    std::optional<std::uint64_t> seed;
    std::optional<Share> shard;

    ArgumentGroup group() {
        return {"Faults",
                {{"--class", &classes, "NAME",
                  "Only this class, such as rom or key,port; may be repeated"},
                 {"--sample",
                  {&sample, whole_number(1)},
                  "N",
                  "At most N faults of each class, drawn at random"},
                 {"--seed",
                  {&seed, whole_number(0)},
                  "N",
                  "The seed of the pairs, the sample and the virtual board (default: 1)"},
                 {"--shard", {&shard, share()}, "I/N", "Only share I of N, from 1/N to N/N"}}};
    }

    grading::Selection selection() const {
        grading::Selection chosen;
        for (const std::string& list : classes) {
            std::istringstream names(list);
            for (std::string name; std::getline(names, name, ',');) {
                chosen.classes.push_back(name);
            }
        }
        chosen.sample = sample;
        chosen.seed = seed.value_or(1);
        chosen.shard = shard.value_or(Share{}).number - 1;
        chosen.shards = shard.value_or(Share{}).count;
        return chosen;
    }

    diagnosis::Catalogue catalogue(const Profile& profile) const {
        const grading::Selection chosen = selection();
        return grading::select_faults(diagnosis::catalogue_of_any_pairs(profile, chosen.seed),
                                      chosen);
    }
};

class FaultsListCommand : public Command {
public:
    Usage usage() override {
        return {"faults list",
                "Print the fault catalogue of a board",
                "One id a line, as --fault takes it.\n\n"
                "Examples:\n"
                "  kitrig faults list --summary\n"
                "  kitrig faults list --board d5 --class bridge",
                {{"Output",
                  {{"--summary", &is_summary_, "", "Print only the classes and their sizes"}}},
                 faults_.group(),
                 board_.group()}};
    }

    ExitStatus run() override {
        const auto profile = board_.profile();
        std::string text;
        for (const diagnosis::FaultClass& each : faults_.catalogue(*profile)) {
            if (is_summary_) {
                text += fmt::format("{:<13}{:>6}  {}\n", each.name, each.faults.size(),
                                    each.description);
                continue;
            }
            for (const emu::Fault& fault : each.faults) {
                text += emu::fault_id(fault, *profile) + "\n";
            }
        }
        reports::print(stdout, text);
        return ExitStatus::pass;
    }

private:
    bool is_summary_ = false;
    SelectionArguments faults_;
    BoardArguments board_;
};

class FaultsGradeCommand : public Command {
public:
    Usage usage() override {
        return {"faults grade",
                "Measure how much of the catalogue validate catches and names",
                "Runs validate on a virtual board with each fault, on all cores. The exit status "
                "is 1 if a\n"
                "PROM bit or a stuck RAM bit escapes, or more than 1 % of another class.\n\n"
                "Examples:\n"
                "  kitrig faults grade --sample 20\n"
                "  kitrig faults grade --rom monitor.bin --class rom --shard 1/4 --json grade.json",
                {faults_.group(),
                 {"Grading",
                  {{"--diagnose",
                    {&diagnose_, whole_number(0)},
                    "N",
                    fmt::format("Also diagnose N detected faults of each class (default: {})",
                                diagnosed_by_default)},
                   {"--jobs",
                    {&jobs_, whole_number(1)},
                    "N",
                    "The number of threads (default: one for each core)"},
                   {"--rough", &is_rough_, "", "Give the virtual bench a real bench's flaws"},
                   {"--probe", &probe_, "KIND", "Only virtual-fast, which is the default"},
                   {"--json", &json_, "FILE", "Write the grades as JSON"}}},
                 board_.group()}};
    }

    ExitStatus run() override {
        if (probe_ && parse_probe_option(*probe_).kind != ProbeChoice::Kind::virtual_fast) {
            throw InputError("--probe", "faults are graded only on virtual-fast");
        }
        const Reference reference = board_.reference();
        const grading::Selection selection = faults_.selection();
        const diagnosis::Catalogue catalogue = faults_.catalogue(*reference.profile);
        const std::size_t threads = jobs_.value_or(std::thread::hardware_concurrency());
        grading::GradeOptions options{
            selection.seed, diagnose_.value_or(diagnosed_by_default),
            static_cast<unsigned>(std::clamp<std::size_t>(threads, 1, most_threads)), is_rough_};
        std::optional<OutputFile> json;
        if (json_) {
            refuse_if_in_use(*json_, board_.input_files(),
                             "is an input too; write to another file");
            json.emplace(*json_);
        }

        catch_interruptions();
        reports::ProgressLine progress(stderr);
        options.on_progress = [&](std::string_view what, double fraction) {
            throw_if_interrupted();
            progress.show(what, fraction);
        };
        const grading::Grade grade =
            grading::grade_faults(validation::ValidationPlan(reference), catalogue, options);
        progress.clear();
        reports::print(stdout, grading::grade_text(grade));
        if (json) {
            json->write(grading::grade_json(
                grade, {{"board", reference.profile->name},
                        {"rom", board_.rom.value_or("(default monitor)")},
                        {"seed", std::to_string(selection.seed)},
                        {"bench", is_rough_ ? "rough" : "smooth"},
                        {"sample", faults_.sample ? std::to_string(*faults_.sample) : "all"},
                        {"shard", fmt::format("{}/{}", selection.shard + 1, selection.shards)}}));
            json->commit();
        }
        return grade.meets_targets() ? ExitStatus::pass : ExitStatus::differs;
    }

private:
    SelectionArguments faults_;
    std::optional<std::uint64_t> diagnose_;
    std::optional<std::uint64_t> jobs_;
    bool is_rough_ = false;
    std::optional<std::string> probe_;
    std::optional<std::string> json_;
    BoardArguments board_;
};

}  // namespace

const CommandMaker make_faults_list_command = make_command<FaultsListCommand>;
const CommandMaker make_faults_grade_command = make_command<FaultsGradeCommand>;

}  // namespace kitrig::cli
