#include "host/campaign/acceptance/history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/base/csv.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::acceptance {
namespace {

constexpr const char* history_csv_format = "1";

// The last column is not padded.
std::string aligned_table(std::vector<std::vector<std::string>> rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            row[column] = reports::visible_text(row[column]);
            std::ranges::replace(row[column], '\n', ' ');
            widths[column] = std::max(widths[column], row[column].size());
        }
    }
    std::string text;
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            text += fmt::format("{:<{}}  ", row[column], widths[column]);
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

std::string column_name(const Measurement& measurement) {
    return measurement.name + (measurement.unit.empty() ? "" : " (" + measurement.unit + ")");
}

std::string first_value(const StoredResult& result, const std::string& column) {
    for (const Measurement& measurement : result.measurements) {
        if (column_name(measurement) == column) {
            return fmt::format("{:.9g}", measurement.value);
        }
    }
    return "";
}

}  // namespace

std::vector<Yield> yields_of(const std::vector<StoredResult>& results) {
    using VerdictsBySerial = std::map<std::string, std::vector<Verdict>>;
    std::map<std::pair<bool, std::string>, VerdictsBySerial> groups;
    for (const StoredResult& result : results) {
        auto& verdicts = groups[{result.is_virtual, result.run.plan_name}][to_upper(result.serial)];
        if (result.verdict != Verdict::error) {
            verdicts.push_back(result.verdict);
        }
    }
    std::vector<Yield> yields;
    for (const auto& [group, boards] : groups) {
        Yield& yield = yields.emplace_back(Yield{group.second, group.first});
        for (const auto& [serial, verdicts] : boards) {
            if (verdicts.empty()) {
                ++yield.with_errors_only;
                continue;
            }
            ++yield.judged;
            yield.passed_at_first += verdicts.front() == Verdict::pass ? 1 : 0;
            yield.passed_at_last += verdicts.back() == Verdict::pass ? 1 : 0;
        }
    }
    return yields;
}

std::string yield_text(const Yield& yield) {
    const auto share = [&](std::size_t count) {
        return fmt::format("{} of {} ({:.1f} %)", count, yield.judged,
                           100.0 * static_cast<double>(count) / static_cast<double>(yield.judged));
    };
    std::string text =
        fmt::format("Yield of {} boards, {}: ", yield.is_virtual ? "virtual" : "real",
                    reports::visible_text(yield.plan_name));
    text += yield.judged == 0 ? "none judged"
                              : share(yield.passed_at_last) + " pass; at the first try " +
                                    share(yield.passed_at_first);
    if (yield.with_errors_only > 0) {
        text += fmt::format("; {} more without a verdict", yield.with_errors_only);
    }
    return text;
}

std::string history_text(const std::vector<StoredResult>& results) {
    std::vector<std::vector<std::string>> rows{
        {"time (UTC)", "serial", "verdict", "board", "plan", "operator", "station", "cause"}};
    for (const StoredResult& result : results) {
        rows.push_back({result.time, result.serial, verdict_name(result.verdict),
                        result.is_virtual ? "virtual" : "real", result.run.plan_name,
                        result.run.operator_name, result.run.station, result.cause});
    }
    return aligned_table(std::move(rows));
}

std::string history_csv(const std::vector<StoredResult>& results) {
    std::vector<std::string> measured;
    for (const StoredResult& result : results) {
        for (const Measurement& measurement : result.measurements) {
            if (std::ranges::count(measured, column_name(measurement)) == 0) {
                measured.push_back(column_name(measurement));
            }
        }
    }
    std::vector<std::string> cells{
        "serial",       "verdict",     "virtual",      "time_utc",   "cause",
        "suspects",     "operator",    "station",      "probe",      "board",
        "plan",         "plan_sha256", "setup_sha256", "rom_sha256", "firmware_version",
        "host_version", "batch",       "result",       "format"};
    cells.insert(cells.end(), measured.begin(), measured.end());
    std::string text = csv_line(cells);
    for (const StoredResult& result : results) {
        const RunRecord& run = result.run;
        cells = {result.serial,
                 verdict_name(result.verdict),
                 result.is_virtual ? "yes" : "no",
                 result.time,
                 result.cause,
                 result.suspects,
                 run.operator_name,
                 run.station,
                 result.probe,
                 run.board,
                 run.plan_name,
                 run.plan_sha256,
                 run.setup_sha256,
                 run.rom_sha256,
                 result.firmware_version,
                 run.host_version,
                 std::to_string(result.batch),
                 std::to_string(result.id),
                 history_csv_format};
        for (const std::string& column : measured) {
            cells.push_back(first_value(result, column));
        }
        text += csv_line(cells);
    }
    return text;
}

}  // namespace kitrig::acceptance
