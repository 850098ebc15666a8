#include <doctest/doctest.h>

#include <map>

#include "tests/support/outside_data.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

// Rows, by line, that open a byte of the ROM. Each must still show that byte's address.
const std::map<int, std::string> rom_rows{
    {14, "F000"},  // opened before an EX
    {87, "F000"},  // opened
    {88, "F000"},  // unchanged by a digit
    {89, "F000"},  // and by a second
    {90, "F001"},  // reached by GO
    {91, "F002"},  // likewise
    {92, "F001"},  // reached by M
    {98, "F800"},  // the mirror of F000
};

TEST_CASE_FIXTURE(Workplace, "keys shows what D5BUG shows, but for the ROM's own bytes") {
    const auto file = outside_data("d5/transcripts.tsv");
    if (!file) {
        return;
    }
    std::map<std::string, std::map<int, std::string>> cases;
    std::istringstream rows(file_content(*file));
    int line = 0;
    for (std::string name, row; std::getline(rows, name, '\t') && std::getline(rows, row);) {
        if (++line > 1) {
            cases[name][line] = row;
        }
    }
    CHECK(line > 890);
    for (const auto& each : cases) {
        std::string command = "kitrig keys --board d5 --probe none";
        for (const auto& row : each.second) {
            command += " " + row.second.substr(0, row.second.find('\t'));
        }
        const Outcome outcome = run(command);
        CHECK(outcome.status == 0);
        std::istringstream printed(outcome.out.substr(outcome.out.find('\n') + 1));
        for (const auto& row : each.second) {
            INFO(each.first, ", line ", row.first);
            std::string shown;
            REQUIRE(std::getline(printed, shown));
            if (const auto rom_row = rom_rows.find(row.first); rom_row != rom_rows.end()) {
                CHECK(shown.substr(shown.size() - 6, 4) == rom_row->second);
            } else {
                CHECK(shown == row.second);
            }
        }
    }
}

}  // namespace
}  // namespace kitrig::test
