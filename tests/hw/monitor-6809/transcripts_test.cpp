#include <doctest/doctest.h>

#include <map>
#include <set>

#include "tests/emu/board/press_key.hpp"
#include "tests/support/monitors.hpp"
#include "tests/support/table_file.hpp"

namespace kitrig::test {
namespace {

using RowsByCase = std::map<std::string, std::set<int>>;

RowsByCase listed_differences() {
    RowsByCase listed;
    for (const Row& row : read_table("tests/hw/monitor-6809/differences.tsv")) {
        REQUIRE_MESSAGE(row.size() == 3, "a case, its rows and a reason");
        std::istringstream numbers(row[1]);
        for (int number = 0; numbers >> number;) {
            listed[row[0]].insert(number);
        }
    }
    return listed;
}

TEST_CASE("our monitor differs from the 1987 transcripts in the listed rows and no others") {
    const auto table = outside_data("enp6809/transcripts.tsv");
    if (!table) {
        return;
    }
    std::map<std::string, std::vector<Row>> cases;
    for (const Row& row : read_table(*table)) {
        cases[row[0]].push_back(row);
    }
    const RowsByCase listed = listed_differences();
    for (const auto timing : {KeyTiming{100'000, 100'000}, profile_6809()->key_timing}) {
        RowsByCase differing;
        for (const auto& each : cases) {
            emu::Board board(profile_6809(), our_monitor_6809());
            int number = 0;
            for (const Row& row : each.second) {
                const Display shown = press_key(board, row[1], timing);
                if (segments_text(shown) != row[2]) {
                    differing[row[0]].insert(number);
                    const bool is_listed =
                        listed.contains(row[0]) && listed.at(row[0]).contains(number);
                    CHECK_MESSAGE(is_listed, row[0], " row ", number, ": ", row[1], " shows ",
                                  glyph_text(shown), " for ", row[3]);
                }
                ++number;
            }
        }
        CHECK_MESSAGE(differing == listed, "each listed row must differ");
    }
}

}  // namespace
}  // namespace kitrig::test
