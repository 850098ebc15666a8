#pragma once

#include <memory>
#include <optional>

#include "host/model/report.hpp"

namespace SQLite {
class Database;
}

namespace kitrig::acceptance {

constexpr const char* default_database = "kitrig-results.db";

// What one start of `accept` tests, and who does it where.
struct RunRecord {
    std::string operator_name;
    std::string station;
    std::string plan_name;
    std::string plan_sha256;
    std::string setup_sha256;  // of the profile, the clock and the files that the plan names
    std::string board;
    std::string rom_sha256;
    std::string host_version;
    bool is_virtual = false;
};

struct BoardResult {
    std::string serial;
    std::string firmware_version;
    Report report;
};

struct StoredResult {
    std::int64_t id = 0;
    std::int64_t batch = 0;
    std::string time;  // UTC, as 2026-01-31 14:05:00
    std::string serial;
    Verdict verdict = Verdict::error;
    std::string cause;
    std::string suspects;
    bool is_virtual = false;
    std::string probe;
    std::string firmware_version;
    RunRecord run;
    std::vector<Measurement> measurements;
};

struct ResultFilter {
    std::optional<std::string> serial;
    std::optional<std::string> plan_name;
    std::optional<std::string> since;
    std::optional<bool> is_virtual;
    std::optional<std::int64_t> batch;
};

// The database of results. A batch is a run and the runs that resumed it. Every call throws
// InputError on failure; one thread at a time may use a store.
class ResultStore {
public:
    enum class Mode { existing, create_if_missing };
    ResultStore(const std::string& path, Mode mode);
    ~ResultStore();

    // The last batch of this station with this plan's name, on the same kind of board, real or
    // virtual. Refuses one that was begun with another plan or PROM.
    std::optional<std::int64_t> batch_to_resume(const RunRecord& run);

    // Gives the run's number, which also numbers its batch unless it resumes one.
    std::int64_t begin_run(const RunRecord& run, std::optional<std::int64_t> batch = {});

    // Gives the result's number once it is on the disk.
    std::int64_t add(std::int64_t run, const BoardResult& result);

    // Oldest first.
    std::vector<StoredResult> results(const ResultFilter& filter = {});

private:
    bool has_tables();

    std::string path_;
    std::unique_ptr<SQLite::Database> database_;
};

// "RAM: E123 reads 10, not 00", or nothing for a pass.
std::string cause_of(const Report& report);

}  // namespace kitrig::acceptance
