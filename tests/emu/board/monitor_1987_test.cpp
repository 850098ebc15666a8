#include <doctest/doctest.h>
#include <fmt/core.h>

#include "emu/board/board.hpp"
#include "host/base/text_file.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "host/model/display.hpp"
#include "tests/emu/board/press_key.hpp"
#include "tests/support/outside_data.hpp"
#include "tests/support/table_file.hpp"

using namespace kitrig;
using namespace kitrig::emu;

namespace {

using test::read_table;
using test::Row;

Board board_with(const std::string& rom_path) {
    return {std::make_shared<Profile>(profiles::load_profile("enp6809")),
            read_binary_file(rom_path)};
}

}  // namespace

TEST_CASE("The 1987 monitor's scan and one key match an independent core, cycle for cycle") {
    const auto rom = test::outside_data("enp6809/monitor-1987.bin");
    const auto table = test::outside_data("enp6809/scan-edges.tsv");
    if (!rom || !table) {
        return;
    }
    Board board = board_with(*rom);
    std::vector<Edge> expected;
    Lines last = board.lines();
    for (const Row& row : read_table(*table)) {
        const Lines pins = std::stoi(row[1], nullptr, 16) | std::stoi(row[2], nullptr, 16) << 8;
        if ((pins & port_lines) != last) {
            last = pins & port_lines;
            expected.push_back({std::stoll(row[0]), last});
        }
    }
    board.set_contacts(20'000, contact_bit(board.spec().find_key("5")->contact));
    board.set_contacts(120'000, 0);
    std::vector<Edge> edges;
    board.run_until(220'000, edges);
    REQUIRE(expected.size() > 100);
    for (std::size_t index = 0; index < std::min(edges.size(), expected.size()); ++index) {
        REQUIRE(edges[index].cycle == expected[index].cycle);
        REQUIRE(edges[index].lines == expected[index].lines);
    }
    CHECK(edges.size() == expected.size());
}

TEST_CASE("The 1987 monitor gives every transcript, at their pace and at the profile's") {
    const auto rom = test::outside_data("enp6809/monitor-1987.bin");
    const auto table = test::outside_data("enp6809/transcripts.tsv");
    if (!rom || !table) {
        return;
    }
    const Board fresh = board_with(*rom);
    const std::vector<Row> rows = read_table(*table);
    CHECK(rows.size() == 1459);
    for (const KeyTiming timing :
         {KeyTiming{100'000, 100'000}, profiles::load_profile("enp6809").key_timing}) {
        Board board = fresh;
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const Row& row = rows[index];
            if (index > 0 && row[0] != rows[index - 1][0]) {
                board = fresh;
            }
            INFO(fmt::format("line {}: {} {}, hold {}", index + 2, row[0], row[1], timing.hold));
            CHECK(segments_text(test::press_key(board, row[1], timing)) == row[2]);
        }
    }
}
