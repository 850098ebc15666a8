#include <doctest/doctest.h>

#include "tests/emu/board/test_board.hpp"

using namespace kitrig::emu;
using namespace kitrig::test;

namespace {

// What the program leaves at E700.
int result_of(const Code& program, const std::vector<std::string>& faults) {
    TestBoard test({.program = program, .faults = faults});
    test.run(200);
    return test.board.ram()[0x700];
}

}  // namespace

TEST_CASE("A slow bit misses one kind of change") {
    const Code rise = store(0xE010, 0xFF) + copy_byte(0xE010, 0xE700);
    CHECK(result_of(rise, {"slow:E010.2=1"}) == 0xFB);
    CHECK(result_of(rise, {"slow:E010.2=0"}) == 0xFF);
    const Code fall = store(0xE010, 0xFF) + store(0xE010, 0) + copy_byte(0xE010, 0xE700);
    CHECK(result_of(fall, {"slow:E010.2=0"}) == 0x04);
}

TEST_CASE("A coupled bit follows a change of its aggressor, and no other write") {
    const std::vector<std::string> fault{"couple:E010.0=1,E700.7=1"};
    CHECK(result_of(store(0xE010, 1), fault) == 0x80);
    CHECK(result_of(store(0xE010, 2), fault) == 0);
    CHECK(result_of(store(0xE010, 1) + store(0xE700, 0) + store(0xE010, 1), fault) == 0);
}

TEST_CASE("Aliased addresses share a byte") {
    CHECK(result_of(store(0xE020, 7) + copy_byte(0xE010, 0xE700), {"alias:E010,E020"}) == 7);
    CHECK(result_of(store(0xE010, 9) + copy_byte(0xE020, 0xE700), {"alias:E010,E020"}) == 9);
}

TEST_CASE("Select and control lines, and broken chips") {
    const Code program = store(0xEFF5, 0x15) + copy_byte(0xEFF5, 0xE700);
    CHECK(result_of(program, {}) == 0x15);
    CHECK(result_of(program, {"stuck:HALT=1"}) == 0x15);
    for (const char* floating : {"missing:UPIA", "stuck:CS_UPIA=1", "stuck:RW=0"}) {
        CHECK(result_of(program, {floating}) == 0xFF);
    }
    for (const char* silent :
         {"dead:UPIA", "dead:CPU", "stuck:E=1", "stuck:HALT=0", "stuck:RW=1"}) {
        CHECK(result_of(program, {silent}) == 0);
    }
    // The PROM answers at E000 too, with its first byte.
    const Code clash = store(0xE000, 0x0F) + copy_byte(0xE000, 0xE700);
    CHECK(result_of(clash, {"stuck:CS_PROM=0"}) == (0x0F & clash.front()));
}

TEST_CASE("An intermittent contact drops out a third of the time") {
    TestBoard test({.program = set_up_port(0xEFF2, 0xFF, 0x3E) + store(0xEFF1, 0x04),
                    .faults = {"intermittent:KEY_0"}});
    test.board.set_contacts(0, test.keys({"0"}));
    int open = 0;
    for (int look = 0; look < 900; ++look) {
        test.run(2048);
        open += test.board.peek(0xEFF0) >> 7;
    }
    CHECK(open > 250);
    CHECK(open < 350);
}

TEST_CASE("A fault can be put into a running board") {
    TestBoard test({.program = set_up_port(0xEFF0, 0x7F, 0x7F)});
    test.run(100);
    const Board healthy = test.board;
    const BoardSpec& profile = healthy.spec();
    test.board.inject(
        std::vector{parse_fault("stuck:PA2=0", profile), parse_fault("rom:F800.0", profile)});
    CHECK((test.board.lines() & 0x7F) == 0x7B);
    CHECK(test.board.peek(0xF800) == (healthy.peek(0xF800) ^ 1));
    CHECK((healthy.lines() & 0x7F) == 0x7F);
}
