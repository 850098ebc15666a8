#include "host/campaign/acceptance/result_store.hpp"

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>

#include <filesystem>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/json_report.hpp"

namespace kitrig::acceptance {
namespace {

constexpr std::int64_t schema_version = 1;
constexpr std::int64_t application_id = 0x4B524947;  // KRIG
// Another station holds the lock only while it stores one result.
constexpr int lock_wait_milliseconds = 30'000;

constexpr const char* schema = R"(CREATE TABLE runs (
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
    is_virtual INTEGER NOT NULL);
CREATE TABLE results (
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
    report TEXT NOT NULL);
CREATE TABLE measurements (
    result INTEGER NOT NULL REFERENCES results,
    check_name TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    unit TEXT NOT NULL,
    low REAL,
    high REAL);
CREATE INDEX measurements_by_result ON measurements (result))";

template <typename Value>
void bind_at(SQLite::Statement& statement, int place, const Value& value) {
    statement.bind(place, value);
}

template <typename Value>
void bind_at(SQLite::Statement& statement, int place, const std::optional<Value>& value) {
    value ? statement.bind(place, *value) : statement.bind(place);
}

// A statement whose ? marks take `values`. An empty optional is NULL.
template <typename... Values>
SQLite::Statement prepare(const SQLite::Database& database, const char* sql,
                          const Values&... values) {
    SQLite::Statement statement(database, sql);
    int place = 0;
    (bind_at(statement, ++place, values), ...);
    return statement;
}

void check_path(const std::string& path, ResultStore::Mode mode) {
    std::error_code trouble;
    if (std::filesystem::exists(path, trouble)) {
        if (!std::filesystem::is_regular_file(path, trouble)) {
            throw InputError(path, "is not an ordinary file, so it cannot hold results");
        }
    } else if (mode == ResultStore::Mode::existing) {
        throw InputError(path,
                         "there is no such database; name the one of kitrig accept with --db");
    }
}

StoredResult stored_result(const SQLite::Statement& row) {
    const auto text = [&](const char* column) { return row.getColumn(column).getString(); };
    const auto number = [&](const char* column) { return row.getColumn(column).getInt64(); };
    const std::string verdict = text("verdict");
    return {.id = number("id"),
            .batch = number("batch"),
            .time = text("time"),
            .serial = text("serial"),
            .verdict = verdict == "pass"   ? Verdict::pass
                       : verdict == "fail" ? Verdict::fail
                                           : Verdict::error,
            .cause = text("cause"),
            .suspects = text("suspects"),
            .is_virtual = number("is_virtual") != 0,
            .probe = text("probe"),
            .firmware_version = text("firmware_version"),
            .run = {.operator_name = text("operator"),
                    .station = text("station"),
                    .plan_name = text("plan_name"),
                    .plan_sha256 = text("plan_sha256"),
                    .setup_sha256 = text("setup_sha256"),
                    .board = text("board"),
                    .rom_sha256 = text("rom_sha256"),
                    .host_version = text("host_version"),
                    .is_virtual = number("is_run_virtual") != 0}};
}

std::vector<Measurement> measurements_of(const SQLite::Database& database, std::int64_t result) {
    SQLite::Statement rows =
        prepare(database, "SELECT * FROM measurements WHERE result = ? ORDER BY rowid", result);
    const auto limit = [&](const char* column) {
        const SQLite::Column cell = rows.getColumn(column);
        return cell.isNull() ? std::nullopt : std::optional(cell.getDouble());
    };
    std::vector<Measurement> measurements;
    while (rows.executeStep()) {
        measurements.push_back({rows.getColumn("name").getString(),
                                rows.getColumn("value").getDouble(),
                                rows.getColumn("unit").getString(),
                                {limit("low"), limit("high")}});
    }
    return measurements;
}

}  // namespace

ResultStore::ResultStore(const std::string& path, Mode mode) try : path_(path) {
    check_path(path, mode);
    // Absolute, or ":memory:" and "file:" would not be files. Even a reader opens for writing if
    // it may, to roll back what a killed writer left half done.
    database_ = std::make_unique<SQLite::Database>(
        std::filesystem::absolute(path).string(),
        SQLite::OPEN_READWRITE | (mode == Mode::existing ? 0 : SQLite::OPEN_CREATE),
        lock_wait_milliseconds);
    database_->exec("PRAGMA synchronous = EXTRA; PRAGMA foreign_keys = ON");
    if (has_tables() || mode == Mode::existing) {
        return;
    }
    SQLite::Transaction transaction(*database_, SQLite::TransactionBehavior::IMMEDIATE);
    if (!has_tables()) {  // another station may have been quicker
        database_->exec(schema);
        database_->exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                    application_id, schema_version));
    }
    transaction.commit();
} catch (const SQLite::Exception& error) {
    throw InputError(path, error.what());
}

ResultStore::~ResultStore() = default;

bool ResultStore::has_tables() {
    const auto number = [this](const char* sql) { return database_->execAndGet(sql).getInt64(); };
    if (number("SELECT count(*) FROM sqlite_master") == 0) {
        return false;
    }
    if (number("PRAGMA application_id") != application_id) {
        throw InputError(path_, "is a database of another program; choose another name with --db");
    }
    if (const auto version = number("PRAGMA user_version"); version > schema_version) {
        throw InputError(
            path_, fmt::format("schema {} needs a newer kitrig; this one reads up to schema {}",
                               version, schema_version));
    }
    return true;
}

std::optional<std::int64_t> ResultStore::batch_to_resume(const RunRecord& run) try {
    SQLite::Statement last =
        prepare(*database_,
                "SELECT batch, time, rom_sha256, plan_sha256, setup_sha256 FROM runs "
                "WHERE station = ? AND plan_name = ? AND is_virtual = ? ORDER BY id DESC LIMIT 1",
                run.station, run.plan_name, run.is_virtual);
    if (!last.executeStep()) {
        return std::nullopt;
    }

    const auto require_same = [&](const char* column, const std::string& now, const char* what) {
        if (last.getColumn(column).getString() != now) {
            throw InputError(
                path_,
                fmt::format("cannot resume {}: {} has changed since the run of "
                            "{} UTC. Leave out --resume to test every board anew",
                            in_quotes(run.plan_name), what, last.getColumn("time").getString()));
        }
    };
    require_same("rom_sha256", run.rom_sha256, "the PROM");
    require_same("plan_sha256", run.plan_sha256, "the plan");
    require_same("setup_sha256", run.setup_sha256, "the profile, the clock or a scenario");
    return last.getColumn("batch").getInt64();
} catch (const SQLite::Exception& error) {
    throw InputError(path_, error.what());
}

std::int64_t ResultStore::begin_run(const RunRecord& run, std::optional<std::int64_t> batch) try {
    SQLite::Transaction transaction(*database_, SQLite::TransactionBehavior::IMMEDIATE);
    const std::int64_t id =
        database_->execAndGet("SELECT coalesce(max(id), 0) + 1 FROM runs").getInt64();
    prepare(*database_,
            "INSERT INTO runs (id, batch, operator, station, plan_name, plan_sha256, setup_sha256, "
            "board, rom_sha256, host_version, is_virtual) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            id, batch.value_or(id), run.operator_name, run.station, run.plan_name, run.plan_sha256,
            run.setup_sha256, run.board, run.rom_sha256, run.host_version, run.is_virtual)
        .exec();
    transaction.commit();
    return id;
} catch (const SQLite::Exception& error) {
    throw InputError(path_, error.what());
}

std::int64_t ResultStore::add(std::int64_t run, const BoardResult& result) try {
    const Report& report = result.report;
    std::string suspects;
    for (const Suspect& suspect : report.suspects) {
        suspects += (suspects.empty() ? "" : " ") + suspect.fault_id;
    }
    SQLite::Transaction transaction(*database_, SQLite::TransactionBehavior::IMMEDIATE);
    prepare(*database_,
            "INSERT INTO results (run, serial, verdict, cause, suspects, is_virtual, probe, "
            "firmware_version, report) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            run, result.serial, verdict_name(report.verdict()), cause_of(report), suspects,
            report.is_virtual, report.probe, result.firmware_version, reports::json_report(report))
        .exec();
    const std::int64_t id = database_->getLastInsertRowid();
    for (const Check& check : report.checks) {
        for (const Measurement& each : check.measurements) {
            prepare(*database_, "INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?, ?)", id,
                    check.name, each.name, each.value, each.unit, each.limits.low, each.limits.high)
                .exec();
        }
    }
    transaction.commit();
    return id;
} catch (const SQLite::Exception& error) {
    throw InputError(path_, error.what());
}

std::vector<StoredResult> ResultStore::results(const ResultFilter& filter) try {
    if (!has_tables()) {
        return {};
    }
    SQLite::Statement rows = prepare(
        *database_,
        "SELECT results.id AS id, batch, results.time AS time, serial, verdict, cause, suspects, "
        "results.is_virtual AS is_virtual, probe, firmware_version, operator, station, plan_name, "
        "plan_sha256, setup_sha256, board, rom_sha256, host_version, "
        "runs.is_virtual AS is_run_virtual FROM results JOIN runs ON runs.id = run "
        "WHERE (?1 IS NULL OR serial = ?1) AND (?2 IS NULL OR plan_name = ?2) "
        "AND (?3 IS NULL OR results.time >= ?3) AND (?4 IS NULL OR results.is_virtual = ?4) "
        "AND (?5 IS NULL OR batch = ?5) ORDER BY results.id",
        filter.serial, filter.plan_name, filter.since, filter.is_virtual, filter.batch);
    std::vector<StoredResult> found;
    while (rows.executeStep()) {
        found.push_back(stored_result(rows));
    }
    // Only now, so that a long history does not hold the lock against a station all the while.
    for (StoredResult& result : found) {
        result.measurements = measurements_of(*database_, result.id);
    }
    return found;
} catch (const SQLite::Exception& error) {
    throw InputError(path_, error.what());
}

std::string cause_of(const Report& report) {
    const Check* deciding = report.deciding_check();
    return deciding != nullptr ? deciding->name + ": " + deciding->detail : "";
}

}  // namespace kitrig::acceptance
