#include "host/campaign/acceptance/result_store.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/json_report.hpp"

namespace kitrig::acceptance {
namespace {

constexpr std::int64_t schema_version = 1;
constexpr std::int64_t application_id = 0x4B524947;  // KRIG

constexpr std::array schema{
    R"(CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    batch INTEGER NOT NULL,
    time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    operator TEXT NOT NULL,
    station TEXT NOT NULL,
    plan_name TEXT NOT NULL,
    plan_sha256 TEXT NOT NULL,
    setup_sha256 TEXT NOT NULL,
    board TEXT NOT NULL,
    rom_sha256 TEXT NOT NULL,
    host_version TEXT NOT NULL,
    is_virtual INTEGER NOT NULL))",
    R"(CREATE TABLE results (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    serial TEXT NOT NULL COLLATE NOCASE,
    verdict TEXT NOT NULL CHECK (verdict IN ('pass', 'fail', 'error')),
    cause TEXT NOT NULL,
    suspects TEXT NOT NULL,
    is_virtual INTEGER NOT NULL,
    probe TEXT NOT NULL,
    firmware_version TEXT NOT NULL,
    report TEXT NOT NULL))",
    R"(CREATE TABLE measurements (
    result INTEGER NOT NULL REFERENCES results,
    check_name TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    unit TEXT NOT NULL,
    low REAL,
    high REAL))",
    "CREATE INDEX measurements_by_result ON measurements (result)"};

template <typename Item>
Sqlite::Value value_or_null(const std::optional<Item>& item) {
    if constexpr (std::is_same_v<Item, bool>) {
        return item ? Sqlite::Value(std::int64_t{*item}) : nullptr;
    } else {
        return item ? Sqlite::Value(*item) : nullptr;
    }
}

const std::string& checked_path(const std::string& path, ResultStore::Mode mode) {
    std::error_code trouble;
    if (std::filesystem::exists(path, trouble)) {
        if (!std::filesystem::is_regular_file(path, trouble)) {
            throw InputError(path, "is not an ordinary file, so it cannot hold results");
        }
    } else if (mode == ResultStore::Mode::existing) {
        throw InputError(path,
                         "there is no such database; name the one of kitrig accept with --db");
    }
    return path;
}

StoredResult stored_result(const Sqlite::Row& row) {
    auto cell = row.begin();
    const auto verdict_named = [](const std::string& name) {
        return name == "pass" ? Verdict::pass : name == "fail" ? Verdict::fail : Verdict::error;
    };
    return {.id = std::stoll(*cell++),
            .batch = std::stoll(*cell++),
            .time = *cell++,
            .serial = *cell++,
            .verdict = verdict_named(*cell++),
            .cause = *cell++,
            .suspects = *cell++,
            .is_virtual = *cell++ != "0",
            .probe = *cell++,
            .firmware_version = *cell++,
            .run = {.operator_name = *cell++,
                    .station = *cell++,
                    .plan_name = *cell++,
                    .plan_sha256 = *cell++,
                    .setup_sha256 = *cell++,
                    .board = *cell++,
                    .rom_sha256 = *cell++,
                    .host_version = *cell++,
                    .is_virtual = *cell++ != "0"}};
}

}  // namespace

ResultStore::ResultStore(const std::string& path, Mode mode)
    : path_(path), database_(checked_path(path, mode), mode == Mode::create_if_missing) {
    if (has_tables() || mode == Mode::existing) {
        return;
    }
    database_.transact([this] {
        if (has_tables()) {  // another station was quicker
            return;
        }
        for (const char* statement : schema) {
            database_.query(statement);
        }
        database_.query(fmt::format("PRAGMA application_id = {}", application_id));
        database_.query(fmt::format("PRAGMA user_version = {}", schema_version));
    });
}

bool ResultStore::has_tables() {
    if (database_.number("SELECT count(*) FROM sqlite_master") == 0) {
        return false;
    }
    if (database_.number("PRAGMA application_id") != application_id) {
        throw InputError(path_, "is a database of another program; choose another name with --db");
    }
    if (const auto version = database_.number("PRAGMA user_version"); version > schema_version) {
        throw InputError(
            path_, fmt::format("schema {} needs a newer kitrig; this one reads up to schema {}",
                               version, schema_version));
    }
    return true;
}

std::optional<std::int64_t> ResultStore::batch_to_resume(const RunRecord& run) {
    const auto rows = database_.query(
        "SELECT batch, time, rom_sha256, plan_sha256, setup_sha256 FROM runs "
        "WHERE station = ? AND plan_name = ? AND is_virtual = ? ORDER BY id DESC LIMIT 1",
        {run.station, run.plan_name, std::int64_t{run.is_virtual}});
    if (rows.empty()) {
        return std::nullopt;
    }
    const Sqlite::Row& last = rows.front();
    const auto require_same = [&](const std::string& then, const std::string& now,
                                  const char* what) {
        if (then != now) {
            throw InputError(path_,
                             fmt::format("cannot resume {}: {} has changed since the run of "
                                         "{} UTC. Leave out --resume to test every board anew",
                                         in_quotes(run.plan_name), what, last[1]));
        }
    };
    require_same(last[2], run.rom_sha256, "the PROM");
    require_same(last[3], run.plan_sha256, "the plan");
    require_same(last[4], run.setup_sha256, "the profile, the clock or a scenario");
    return std::stoll(last[0]);
}

std::int64_t ResultStore::begin_run(const RunRecord& run, std::optional<std::int64_t> batch) {
    std::int64_t id = 0;
    database_.transact([&] {
        id = database_.number("SELECT coalesce(max(id), 0) + 1 FROM runs");
        database_.query(
            "INSERT INTO runs (id, batch, operator, station, plan_name, plan_sha256, setup_sha256, "
            "board, rom_sha256, host_version, is_virtual) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            {id, batch.value_or(id), run.operator_name, run.station, run.plan_name, run.plan_sha256,
             run.setup_sha256, run.board, run.rom_sha256, run.host_version,
             std::int64_t{run.is_virtual}});
    });
    return id;
}

std::int64_t ResultStore::add(std::int64_t run, const BoardResult& result) {
    const Report& report = result.report;
    std::string suspects;
    for (const Suspect& suspect : report.suspects) {
        suspects += (suspects.empty() ? "" : " ") + suspect.fault_id;
    }
    std::int64_t id = 0;
    database_.transact([&] {
        database_.query(
            "INSERT INTO results (run, serial, verdict, cause, suspects, is_virtual, probe, "
            "firmware_version, report) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            {run, result.serial, std::string(verdict_name(report.verdict())), cause_of(report),
             suspects, std::int64_t{report.is_virtual}, report.probe, result.firmware_version,
             reports::json_report(report)});
        id = database_.number("SELECT last_insert_rowid()");
        for (const Check& check : report.checks) {
            for (const Measurement& each : check.measurements) {
                database_.query("INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?, ?)",
                                {id, check.name, each.name, each.value, each.unit,
                                 value_or_null(each.low), value_or_null(each.high)});
            }
        }
    });
    return id;
}

std::vector<StoredResult> ResultStore::results(const ResultFilter& filter) {
    if (!has_tables()) {
        return {};
    }
    const auto rows = database_.query(
        "SELECT results.id, batch, results.time, serial, verdict, cause, suspects, "
        "results.is_virtual, probe, firmware_version, operator, station, plan_name, plan_sha256, "
        "setup_sha256, board, rom_sha256, host_version, runs.is_virtual "
        "FROM results JOIN runs ON runs.id = run "
        "WHERE (?1 IS NULL OR serial = ?1) AND (?2 IS NULL OR plan_name = ?2) "
        "AND (?3 IS NULL OR results.time >= ?3) AND (?4 IS NULL OR results.is_virtual = ?4) "
        "AND (?5 IS NULL OR batch = ?5) ORDER BY results.id",
        {value_or_null(filter.serial), value_or_null(filter.plan_name), value_or_null(filter.since),
         value_or_null(filter.is_virtual), value_or_null(filter.batch)});
    const auto limit = [](const std::string& text) {
        return text.empty() ? std::nullopt : std::optional(std::stod(text));
    };
    std::vector<StoredResult> found;
    for (const Sqlite::Row& row : rows) {
        StoredResult& result = found.emplace_back(stored_result(row));
        for (const Sqlite::Row& each : database_.query(
                 "SELECT name, value, unit, low, high FROM measurements WHERE result = ? "
                 "ORDER BY rowid",
                 {result.id})) {
            result.measurements.push_back(
                {each[0], std::stod(each[1]), each[2], limit(each[3]), limit(each[4])});
        }
    }
    return found;
}

std::string cause_of(const Report& report) {
    const Check* deciding = report.deciding_check();
    return deciding != nullptr ? deciding->name + ": " + deciding->detail : "";
}

}  // namespace kitrig::acceptance
