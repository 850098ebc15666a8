#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kitrig::acceptance {

struct RosterEntry {
    std::string serial;
    std::string probe;  // empty unless the user said which probe has this board
    std::string place;  // where it was given, such as "roster.csv:7"
};

// Why this cannot be a board's serial, or nothing.
std::string serial_problem(const std::string& serial);

// The boards to test. Serials that differ only in case are the same. What adds to it throws
// InputError.
class Roster {
public:
    static constexpr std::size_t most_boards = 10'000;

    void add(RosterEntry entry);
    // SERIAL or SERIAL@PROBE.
    void add_typed(std::string_view text, const std::string& place);
    // A table with the column `serial`, and perhaps `probe`; or a bare list of serials.
    void add_table(std::string_view text, const std::string& file);

    const std::vector<RosterEntry>& entries() const { return entries_; }
    const RosterEntry* find(const std::string& serial) const;
    // " (did you mean X?)", or nothing.
    std::string suggestion_for(const std::string& serial) const;

private:
    std::vector<RosterEntry> entries_;
    std::vector<std::string> upper_serials_;
};

}  // namespace kitrig::acceptance
