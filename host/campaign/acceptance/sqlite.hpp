#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

struct sqlite3;

namespace kitrig::acceptance {

// A connection to an SQLite file. Every call throws InputError with the file and the cause.
class Sqlite {
public:
    using Value = std::variant<std::nullptr_t, std::int64_t, double, std::string>;
    using Row = std::vector<std::string>;  // NULL reads as empty text

    Sqlite(const std::string& path, bool may_create);

    // One statement, whose ? marks take `values`.
    std::vector<Row> query(const std::string& sql, const std::vector<Value>& values = {});
    // The same, for a statement that gives one whole number.
    std::int64_t number(const std::string& sql, const std::vector<Value>& values = {});

    // All that `changes` does is on the disk when this returns, or none of it.
    void transact(const std::function<void()>& changes);

private:
    [[noreturn]] void refuse() const;

    std::string path_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace kitrig::acceptance
