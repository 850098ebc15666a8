#include <doctest/doctest.h>

#include <algorithm>

#include "tests/hw/monitor-6809/kit.hpp"

namespace kitrig::test {
namespace {

TEST_CASE_FIXTURE(Kit, "a breakpoint in a loop stops every round") {
    load(0xE000, "4C 20 FD");  // INCA, BRA
    CHECK(type("E001 PB E000 GO PB PB GO") == "0300_d");
}

TEST_CASE_FIXTURE(Kit, "a key lifts the breakpoints, and keeps what the program wrote over one") {
    load(0xE000, "B7 E0 10 20 FE");  // STA $E010
    load(0xE010, "12 12");
    CHECK(type("E010 PB E011 PB E000 GO 0") == "E003PC");
    CHECK(type("ESC E010 M") == "E01000");
    CHECK(type("GO") == "E01112");
}

TEST_CASE_FIXTURE(Kit, "a step over SWI, SWI2 or SWI3 stops after it") {
    load(0xE000, "3F 10 3F 11 3F 12 12");
    type("RD E000");
    for (const char* shown : {"E001PC", "E003PC", "E005PC", "E006PC"}) {
        CHECK(type("PB") == shown);
    }
    CHECK(type("M M") == "E7FESP");
}

TEST_CASE_FIXTURE(Kit, "a step over an instruction that sets I runs on, as the manual warns") {
    load(0xE000, "1A 10 12 3F");
    CHECK(type("RD E000 PB") == "E004PC");
}

TEST_CASE_FIXTURE(Kit, "a stopped program's stack survives the monitor") {
    load(0xE000, "CC 12 34 34 06 4F 5F 3F 35 06 3F");  // pushes 1234, stops, pulls it
    CHECK(type("E000 GO ESC 123 M ESC E008 GO GO") == "1234_d");
}

TEST_CASE_FIXTURE(Kit, "a stack in the monitor's variables or outside RAM is refused") {
    for (const std::string stack : {"E781", "E7DC", "E801", "E00B", "F900", "1000"}) {
        CHECK_MESSAGE(type("RD M M " + stack + " ESC F954 GO") == "ErorSP", stack);
    }
    for (const std::string stack : {"E780", "E7DD", "E800", "E00C"}) {
        CHECK(type("RD M M " + stack + " ESC F954 GO M M").ends_with("SP"));
        CHECK_MESSAGE(type("GO GO") == "F955PC", stack);
    }
}

TEST_CASE_FIXTURE(Kit, "each user function gets twice its number, and leaves through FA8E") {
    CHECK(type("FU 0") == "Eror__");
    type("ESC E7BC M E1 GO 00 ESC FU");
    load(0xE000, "F7 E7 83 7E FA 8E");  // STB $E783, JMP $FA8E
    for (int number = 0; number < 16; ++number) {
        load(0xE100 + 2 * number, "E0 00");
        const Display shown = press_key(board, {"0123456789ABCDEF"[number]}, timing);
        CHECK(shown == Display{static_cast<std::uint8_t>(2 * number), 0, 0, 0, 0, 0});
        load(0xE100 + 2 * number, "F9 54");
    }
    CHECK(type("ESC 1") == "0001__");
}

TEST_CASE_FIXTURE(Kit, "NMI and FIRQ go through their pointers") {
    load(0xE000, "6E 9F FF FC 6E 9F FF F6");  // JMP [$FFFC], JMP [$FFF6]
    load(0xE100, "3F 3F");
    type("E7BE M E1 GO 00 GO E1 GO 01");
    CHECK(type("ESC E000 GO") == "E101PC");
    CHECK(type("ESC E004 GO") == "E102PC");
}

TEST_CASE_FIXTURE(Kit, "a program finds the PIA as the 1987 monitor leaves it, and may change it") {
    load(0xE000, "BE EF F0 10 BE EF F2 4F 5F FD EF F1 B7 EF F0 B7 EF F3 B7 EF F2 3F");
    CHECK(type("E000 GO GO GO GO") == "8004Id");
    CHECK(type("GO") == "0007IY");
}

TEST_CASE("RESET and the commands leave the user's RAM alone") {
    const emu::Board untouched(profile_6809(), our_monitor_6809(), {.power_on_seed = 1});
    Kit kit;
    kit.type("E001 PB F954 GO ESC E000 M GO RD 12 ESC E7AE OF E72F GO GO RESET");
    CHECK(std::ranges::equal(kit.board.ram().first(0x780), untouched.ram().first(0x780)));
}

TEST_CASE_FIXTURE(Kit, "the profile's keys load and launch a program, unread and 2 % fast") {
    const KeyTiming nominal = timing;
    for (const std::string launch : {"E7AE OF E72F GO GO ESC E000 GO", "E000 GO"}) {
        for (emu::Cycle phase = 0; phase < 12'200; phase += 487) {
            load(0xE000, "00 00 00 00");
            timing = {nominal.hold, nominal.gap + phase};
            type("RESET");
            timing = {nominal.hold * 98 / 100, nominal.unread_gap * 98 / 100};
            type("E000 M CC GO 12 GO FF GO 3F ESC " + launch);
            timing = nominal;
            REQUIRE(type("GO") == "12FF_d");
        }
    }
}

TEST_CASE_FIXTURE(Kit, "every key is read at every scan phase, on a clock 2 % slow") {
    const KeyTiming slow{timing.hold * 98 / 100, timing.gap * 98 / 100};
    std::vector<emu::Edge> edges;
    load(0xE000, "3F");
    type("E000");
    for (const emu::Key& key : board.spec().keys) {
        emu::Board unhurried = board;
        const Display expected = press_key(unhurried, key.name, {100'000, 100'000});
        for (emu::Cycle phase = 0; phase < 12'200; phase += 61) {
            emu::Board late = board;
            late.run_until(late.now() + phase, edges);
            REQUIRE_MESSAGE(press_key(late, key.name, slow) == expected, key.name, " at ", phase);
        }
    }
}

TEST_CASE_FIXTURE(Kit, "a bouncing key is entered once") {
    const emu::Contacts five = emu::contact_bit(board.spec().find_key("5")->contact);
    emu::Cycle at = board.now();
    for (const emu::Contacts settled : {five, emu::Contacts{0}}) {
        for (int bounce = 0; bounce <= 20; ++bounce, at += 2000) {
            board.set_contacts(at, bounce % 2 == 0 ? settled : settled ^ five);
        }
        at += 80'000;
    }
    std::vector<emu::Edge> edges;
    board.run_until(at, edges);
    CHECK(type("1") == "0051__");
}

}  // namespace
}  // namespace kitrig::test
