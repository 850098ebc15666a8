#include "host/campaign/acceptance/sqlite.hpp"

#include <sqlite3.h>

#include <filesystem>

#include "host/base/errors.hpp"

namespace kitrig::acceptance {
namespace {

constexpr int lock_wait_milliseconds = 30'000;

int bind_value(sqlite3_stmt* statement, int place, const Sqlite::Value& value) {
    if (const auto* text = std::get_if<std::string>(&value)) {
        return sqlite3_bind_text64(statement, place, text->data(), text->size(), nullptr,
                                   SQLITE_UTF8);
    }
    if (const auto* whole = std::get_if<std::int64_t>(&value)) {
        return sqlite3_bind_int64(statement, place, *whole);
    }
    if (const auto* real = std::get_if<double>(&value)) {
        return sqlite3_bind_double(statement, place, *real);
    }
    return sqlite3_bind_null(statement, place);
}

}  // namespace

Sqlite::Sqlite(const std::string& path, bool may_create)
    : path_(path), connection_(nullptr, sqlite3_close) {
    sqlite3* opened = nullptr;
    // Absolute, or ":memory:" and "file:" would not be files. Even a reader opens for writing if
    // it may, to roll back what a killed writer left half done.
    const int status =
        sqlite3_open_v2(std::filesystem::absolute(path).c_str(), &opened,
                        SQLITE_OPEN_READWRITE | (may_create ? SQLITE_OPEN_CREATE : 0), nullptr);
    connection_.reset(opened);
    if (status != SQLITE_OK) {
        refuse();
    }
    sqlite3_busy_timeout(opened, lock_wait_milliseconds);
    query("PRAGMA synchronous = EXTRA");
    query("PRAGMA foreign_keys = ON");
}

std::vector<Sqlite::Row> Sqlite::query(const std::string& sql, const std::vector<Value>& values) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &statement, nullptr) != SQLITE_OK) {
        refuse();
    }
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
    int place = 0;
    for (const Value& value : values) {
        if (bind_value(statement, ++place, value) != SQLITE_OK) {
            refuse();
        }
    }
    std::vector<Row> rows;
    for (int status = 0; (status = sqlite3_step(statement)) != SQLITE_DONE;) {
        if (status != SQLITE_ROW) {
            refuse();
        }
        Row& row = rows.emplace_back();
        for (int column = 0; column < sqlite3_column_count(statement); ++column) {
            const unsigned char* text = sqlite3_column_text(statement, column);
            row.emplace_back(text != nullptr ? reinterpret_cast<const char*>(text) : "");
        }
    }
    return rows;
}

std::int64_t Sqlite::number(const std::string& sql, const std::vector<Value>& values) {
    return std::stoll(query(sql, values).at(0).at(0));
}

void Sqlite::transact(const std::function<void()>& changes) {
    query("BEGIN IMMEDIATE");
    try {
        changes();
        query("COMMIT");
    } catch (...) {
        sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void Sqlite::refuse() const {
    throw InputError(path_, sqlite3_errmsg(connection_.get()));
}

}  // namespace kitrig::acceptance
