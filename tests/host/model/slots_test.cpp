#include "host/model/slots.hpp"

#include <doctest/doctest.h>

#include "host/model/display_pattern.hpp"
#include "host/model/display_reader.hpp"

namespace kitrig::test {

using namespace std::chrono_literals;

TEST_CASE("a level is reported once it has lasted, and is new only the first time") {
    LevelFilter filter(10us, 0us, 1);
    CHECK_FALSE(filter.feed(9us, 2));
    CHECK(filter.feed(19us, 2).value().is_new);
    const Level whole = filter.feed(30us, 3).value();
    CHECK((whole.lines == 2 && whole.start == 9us && whole.end == 30us && !whole.is_new));
    CHECK_FALSE(filter.feed(31us, 3));
}

TEST_CASE("a spike is taken back, and a short level on the way to another is kept") {
    std::vector<Level> levels;
    for (const Level& level : {Level{1, 0us}, {2, 50us}, {1, 55us}, {3, 90us}, {4, 91us}}) {
        add_level(levels, level, 5us);
    }
    REQUIRE(levels.size() == 3);
    CHECK((levels[0].start == 0us && levels[1].lines == 3 && levels[2].lines == 4));
}

TEST_CASE("a digit stays lit while its keys are tried, and not when it is shown blank") {
    emu::BoardSpec board;
    board.clock_hz = 1e6;
    board.display.segment_lines = {0, 1, 2, 3, 4, 5, 6};
    board.display.digit_lines = {8};
    board.display.segment_lit_high = board.display.digit_selected_high = true;
    for (const auto& [unlit_for, shown] : {std::pair{100us, 0x5B}, {900us, 0}}) {
        DisplayReader reader(board);
        for (const Sample& sample : {Sample{0us, 0x15B}, {900us, 0x100}, {900us + unlit_for, 0}}) {
            reader.feed(sample);
        }
        CHECK(reader.read().at(0) == shown);
    }
}

TEST_CASE("an address and its byte are read from a display that is long enough") {
    const Display shown{0x79, 0x3F, 0x7C, 0x06, 0x00, 0x5E, 0x67};
    CHECK(MemoryDisplay(7).address.number_in(shown) == 0xE0B1);
    CHECK(MemoryDisplay(7).byte.number_in(shown) == 0xD9);
    CHECK_FALSE(MemoryDisplay(4).byte.fits({0x79, 0x3F, 0x7C, 0x06}));
    CHECK_FALSE(MemoryDisplay(1).address.fits({0x79}));
    CHECK_FALSE(MemoryDisplay(6).address.fits({}));
}

}  // namespace kitrig::test
