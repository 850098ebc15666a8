#include "host/campaign/acceptance/history.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/base/words.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/report_files.hpp"
#include "host/io/reports/terminal.hpp"

namespace kitrig::cli {
namespace {

class HistoryCommand : public Command {
public:
    Usage usage() override {
        return {"history",
                "Show the stored results of accept, and the yield",
                "Real and virtual boards have separate yields. Times are in UTC.\n\n"
                "Examples:\n"
                "  kitrig history B017\n"
                "  kitrig history --only real --since 2026-01-31 --csv results.csv",
                {{"Arguments", {{"SERIAL", &filter_.serial, "", "Show only this board's past"}}},
                 {"Results",
                  {{"--db", &database_, "FILE",
                    std::string("The database of results (default: ") +
                        acceptance::default_database + ")"},
                   {"--plan", &filter_.plan_name, "NAME", "Only those of the plan with this name"},
                   {"--since",
                    {&filter_.since, calendar_date()},
                    "DATE",
                    "Only those from this day on, such as 2026-01-31"},
                   {"--only",
                    {&filter_.is_virtual, one_of<bool>({{"real", false}, {"virtual", true}})},
                    "real|virtual",
                    "Only those of this kind of board"},
                   {"--csv", &csv_, "FILE", "Write them as CSV instead; - is standard output"}}}}};
    }

    ExitStatus run() override {
        const std::string database = database_.value_or(acceptance::default_database);
        acceptance::ResultStore store(database, acceptance::ResultStore::Mode::existing);
        const std::vector<acceptance::StoredResult> results = store.results(filter_);
        if (results.empty()) {
            refuse_unknown_names(store, database);
        }
        if (csv_ == "-") {
            reports::print(stdout, acceptance::history_csv(results));
            return ExitStatus::pass;
        }
        if (csv_) {
            write_csv(*csv_, results, database);
        } else {
            reports::print(stdout,
                           results.empty() ? "No results.\n" : acceptance::history_text(results));
        }
        if (!filter_.serial) {
            for (const acceptance::Yield& yield : acceptance::yields_of(results)) {
                reports::print(stdout, acceptance::yield_text(yield) + "\n");
            }
        }
        return ExitStatus::pass;
    }

private:
    void refuse_unknown_names(acceptance::ResultStore& store, const std::string& database) const {
        std::vector<std::string> serials;
        std::vector<std::string> plans;
        for (const acceptance::StoredResult& result : store.results()) {
            serials.push_back(result.serial);
            plans.push_back(result.run.plan_name);
        }
        if (filter_.serial && store.results({.serial = filter_.serial}).empty()) {
            throw InputError(database, "no board has the serial " + in_quotes(*filter_.serial) +
                                           did_you_mean(*filter_.serial, serials));
        }
        if (filter_.plan_name && std::ranges::count(plans, *filter_.plan_name) == 0) {
            throw InputError(database, "no plan has the name " + in_quotes(*filter_.plan_name) +
                                           did_you_mean(*filter_.plan_name, plans));
        }
    }

    static void write_csv(const std::string& path,
                          const std::vector<acceptance::StoredResult>& results,
                          const std::string& database) {
        refuse_if_in_use(path, {database}, "that is the database; choose another name");
        OutputFile file(path);
        // Without the byte-order mark, Excel takes UTF-8 for its own code page.
        file.write("\xEF\xBB\xBF" + acceptance::history_csv(results));
        file.commit();
    }

    acceptance::ResultFilter filter_;
    std::optional<std::string> database_;
    std::optional<std::string> csv_;
};

}  // namespace

const CommandMaker make_history_command = make_command<HistoryCommand>;

}  // namespace kitrig::cli
