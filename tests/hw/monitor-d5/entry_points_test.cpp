#include <doctest/doctest.h>

#include "tests/hw/monitor-d5/kit.hpp"

namespace kitrig::test {
namespace {

void check_keeps_b_and_x(const KitRegisters& left) {
    CHECK(left.b == KitRegisters{}.b);
    CHECK(left.x == KitRegisters{}.x);
}

emu::Cycle cycles_in_delay(std::uint16_t routine, std::uint16_t x) {
    Kit kit;
    kit.enter(routine, {.x = x});
    const emu::Cycle start = kit.board.now();
    const KitRegisters left = kit.finish();
    CHECK(left.a == KitRegisters{}.a);
    CHECK(left.b == KitRegisters{}.b);
    CHECK(left.x == x);
    return kit.board.now() - start;
}

TEST_CASE_FIXTURE(Kit, "The vectors are where programs expect them, and the PIA is set up") {
    CHECK(peek(0xFFF8, 8) == Bytes{0xF7, 0xEC, 0xF7, 0xD2, 0xF7, 0x73, 0xF0, 0x00});
    CHECK((byte(0xE485) & 0x3F) == 0x06);
    CHECK((byte(0xE487) & 0x3F) == 0x07);
    // NOP; CLR E485; LDAA E484; CLR E487; LDAB E486; SWI
    poke(0, {0x01, 0x7F, 0xE4, 0x85, 0xB6, 0xE4, 0x84, 0x7F, 0xE4, 0x87, 0xF6, 0xE4, 0x86, 0x3F});
    CHECK(type("0 GO") == "000dPC");
    CHECK(peek(d5::user_b, 2) == Bytes{0xFF, 0x7F});
}

TEST_CASE_FIXTURE(Kit, "RESET clears the monitor's RAM and the user PIA, and keeps user RAM") {
    poke(0x0000, {0x7E, 0xF0, 0x00});
    poke(0xE3FF, {0x5A});
    type("E480 M FF GO 04 EX FS TB 10 FS EX");
    poke_word(d5::user_irq, 0x1234);
    poke_word(d5::fncpnt, 0x1234);
    poke(0xE400, {0x55});
    SUBCASE("by a jump") {
        CHECK(type("0 GO") == "-_____");
    }
    SUBCASE("by its key") {
        CHECK(type("RS") == "-_____");
    }
    CHECK(byte(0xE400) == 0);
    CHECK(word(d5::user_sp) == 0xE418);
    CHECK(peek(d5::user_cc, 0xE464 - d5::user_cc) == Bytes(0xE464 - d5::user_cc));
    CHECK(peek(0xE480, 2) == Bytes{0, 0});
    CHECK(peek(0, 3) == Bytes{0x7E, 0xF0, 0x00});
    CHECK(byte(0xE3FF) == 0x5A);
}

TEST_CASE_FIXTURE(Kit, "PROMPT keeps the registers and breakpoints, and ends the program") {
    poke(0, {0x01, 0x7F, 0xE4, 0x87, 0x7E, 0xF0, 0x24, 0x4C});  // with the keypad switched off
    CHECK(type("RD GO 42 EX FS TB 7 FS EX 0 GO") == "-_____");
    CHECK(byte(d5::running) == 0);
    CHECK(byte(7) == 0x4C);
    CHECK(type("RD GO") == "__42_A");
    CHECK(type("EX FS TB") == "000701");
}

TEST_CASE("GET waits for each key and its release, and gives its code") {
    const std::vector<std::string> commands{"M", "EX", "RD", "GO", "FS", "FC", "PL", "TB"};
    for (int index = 0; index < 24; ++index) {
        const int code = index < 16 ? index : 0x80 + index - 16;
        CAPTURE(code);
        Kit kit;
        kit.enter(0xF04E);
        kit.run(100'000);
        kit.press(kit.contact(index < 16 ? std::string(1, "0123456789ABCDEF"[index])
                                         : commands[index - 16]),
                  100'000, 22'375);
        CHECK(kit.byte(d5::key_waiting) == 0);
        const emu::Cycle settled = kit.board.now();
        CHECK(kit.finish().a == code);
        CHECK(kit.board.now() - settled < 100);
        CHECK(kit.byte(d5::last_key) == code);
        CHECK(kit.byte(d5::key_waiting) != 0);
    }
}

TEST_CASE_FIXTURE(Kit, "DIDDLE returns at once") {
    enter(0xF0A2);
    const emu::Cycle start = board.now();
    check_keeps_b_and_x(finish());
    CHECK(board.now() - start == 5);
}

TEST_CASE_FIXTURE(Kit, "PUT shows DISBUF, and calls MNPTR after each digit with both ports at FF") {
    poke(0x00, {0xCE, 0x00, 0x10, 0xFF, 0xE4, 0x19, 0x7E, 0xF0, 0xBB});
    poke(0x10, {0x4F, 0x5F, 0xCE, 0x00, 0x00, 0x39});  // wipes A, B and X
    type("0");
    poke(d5::disbuf, {0x76, 0x79, 0x38, 0x73, 0x40, 0x53});
    CHECK(type("GO") == "HELP-?");
    CHECK(word(d5::mnptr) == 0x10);
    run_to(0x10);
    for (int digit = 0; digit < 12; ++digit) {
        const emu::Cycle start = board.now();
        run(1);
        run_to(0x10);
        CHECK(board.lines() == emu::port_lines);
        CHECK(board.now() - start > 895);
        CHECK(board.now() - start < 1075);
    }
}

TEST_CASE_FIXTURE(Kit, "A clock that calls DYSCOD after each digit counts 535 to the second") {
    poke(0x00, {0xCE, 0x00, 0x10, 0xFF, 0xE4, 0x19, 0x7E, 0xF0, 0xBB});
    // Counts in 0040, and takes 41 cycles with its jump to DYSCOD, as such a clock does.
    poke(0x10, {0xDE, 0x40, 0x08, 0xDF, 0x40, 0x86, 0x03, 0x4A, 0x26, 0xFD, 0x96, 0x40, 0x01, 0x7E,
                0xF1, 0x20});
    type("0 GO");
    const int before = word(0x40);
    type("+10s");
    CHECK(word(0x40) - before == doctest::Approx(5350).epsilon(0.003));
}

TEST_CASE("DYSCOD draws every digit in every place") {
    const Bytes glyphs{0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                       0x7F, 0x67, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};
    for (int first = 0; first < 16; ++first) {
        Kit kit;
        kit.enter(0xF120);
        Bytes expected;
        for (int pair = 0; pair < 3; ++pair) {
            const int high = (first + 2 * pair) % 16;
            const int low = (high + 1) % 16;
            kit.board.poke(d5::hexbuf + pair, high << 4 | low);
            expected.insert(expected.end(), {glyphs[high], glyphs[low]});
        }
        const KitRegisters left = kit.finish();
        CHECK(kit.peek(d5::disbuf, 6) == expected);
        CHECK(left.a == KitRegisters{}.a);
        check_keeps_b_and_x(left);
    }
}

TEST_CASE("DLY25, DLY1 and DLYX take their exact cycles and keep the registers") {
    CHECK(cycles_in_delay(0xF169, 0x1234) == 22'375);
    CHECK(cycles_in_delay(0xF171, 0x1234) == 895);
    CHECK(cycles_in_delay(0xF179, 1) == 24);
    CHECK(cycles_in_delay(0xF179, 1000) == 8016);
    CHECK(cycles_in_delay(0xF179, 0) == 16 + 8 * 65'536);
}

TEST_CASE_FIXTURE(Kit, "A key that interrupts a delay leaves its X alone") {
    enter(0xF179, {.x = 0x4000});
    type("5");
    CHECK(finish().x == 0x4000);
    CHECK(byte(d5::last_key) == 5);
}

TEST_CASE("ADDAX adds an unsigned A") {
    for (const KitRegisters given : {KitRegisters{.a = 0x12, .x = 0x1000},
                                     {.a = 0xF0, .x = 0x12F0},
                                     {.a = 0x02, .x = 0xFFFF}}) {
        const KitRegisters left = Kit().call(0xF183, given);
        CHECK(left.x == (given.x + given.a) % 0x10000);
        CHECK(left.a == (given.x + given.a) % 0x100);
        CHECK(left.b == given.b);
    }
}

TEST_CASE("CLRDS blanks the digits in A, counted from the right") {
    for (int bit = 0; bit < 8; ++bit) {
        Kit kit;
        kit.enter(0xF195, {.a = static_cast<std::uint8_t>(1 << bit)});
        Bytes expected(8, 0x7F);  // with a neighbour on each side
        kit.poke(d5::disbuf - 1, expected);
        check_keeps_b_and_x(kit.finish());
        if (bit < 6) {
            expected[6 - bit] = 0;
        }
        CHECK(kit.peek(d5::disbuf - 1, 8) == expected);
    }
}

TEST_CASE("ROLL2 and ROLL4 shift a digit in, and start anew on ROLPAS") {
    for (const std::uint8_t is_new : {0, 1, 0x80}) {
        Kit two;
        two.enter(0xF1AA, {.a = 0x0C});
        two.poke(0xE123, {0xAB});
        two.poke_word(d5::hexbuf, 0xE123);
        two.poke(d5::rolpas, {is_new});
        const KitRegisters left = two.finish();
        check_keeps_b_and_x(left);
        CHECK(left.a == (is_new != 0 ? 0x0C : 0xBC));
        CHECK(two.byte(0xE123) == left.a);
        CHECK(two.byte(d5::rolpas) == 0);

        Kit four;
        four.enter(0xF1CC, {.a = 0x0C});
        four.poke(d5::hexbuf, {0x89, 0xAB, 0x55});
        four.poke(d5::rolpas, {is_new});
        check_keeps_b_and_x(four.finish());
        CHECK(four.word(d5::hexbuf) == (is_new != 0 ? 0x000C : 0x9ABC));
        CHECK(four.byte(d5::hexbuf + 2) == 0x55);
        CHECK(four.byte(d5::rolpas) == 0);
    }
}

TEST_CASE("RDKEY takes the last key without waiting, and sets N for a command") {
    for (const std::uint8_t code : {0x00, 0x0F, 0x83}) {
        Kit kit;
        kit.enter(0xF1EF);
        kit.poke(d5::last_key, {code, 1});
        const KitRegisters left = kit.finish();
        CHECK(left.a == code);
        CHECK(((left.cc & 0x08) != 0) == (code >= 0x80));
        CHECK(kit.byte(d5::key_waiting) == 0);
    }
}

TEST_CASE_FIXTURE(Kit, "An IRQ goes through E43C") {
    // Enables the user PIA's CA1, then CLI; WAI; SWI. The handler reads port A and counts in 0020.
    poke(0x00, {0x86, 0x05, 0xB7, 0xE4, 0x81, 0xCE, 0x12, 0x34, 0x0E, 0x3E, 0x3F});
    poke(0x10, {0xB6, 0xE4, 0x80, 0x7C, 0x00, 0x20, 0x3B});
    poke_word(d5::user_irq, 0x10);
    CHECK(type("0 GO") == "______");
    press(user_ca1_button, 100, timing.gap);
    CHECK(text() == "000APC");
    CHECK(byte(0x20) == 1);
    CHECK(word(d5::user_x) == 0x1234);
}

TEST_CASE_FIXTURE(Kit, "The keypad's state is in the documented variables") {
    type("12");
    CHECK(word(d5::hexbuf) == 0x0012);
    CHECK(peek(d5::last_key, 9) == Bytes{2, 0, 0x3F, 0x3F, 0x06, 0x5B, 0, 0, 0});
    type("FS");
    CHECK(byte(d5::fncfl) != 0);
    type("FC M FS");
    CHECK(word(d5::offset_address) == 0x0012);
    CHECK(byte(d5::fncfl) != 0);
    type("EX RD");
    CHECK(byte(d5::fncfl) == 0);
    CHECK(byte(d5::rolpas) != 0);
    for (const char* value : {"1122", "33", "44", "5566", "7788"}) {
        const int before = byte(d5::shown_register);
        type(std::string(value) + " GO");
        CHECK(byte(d5::shown_register) == before + 1);
    }
    type("99 EX PL 1234 GO");
    CHECK(peek(d5::user_sp, 9) == Bytes{0x77, 0x88, 0x99, 0x44, 0x33, 0x55, 0x66, 0x11, 0x22});
    type("2345 GO");
    CHECK(peek(d5::tape_first, 4) == Bytes{0x12, 0x34, 0x23, 0x45});
}

TEST_CASE_FIXTURE(Kit, "A run's state is in the documented variables") {
    poke(0xE000, {0x01, 0x20, 0xFE, 0x4C});
    type("FS TB 10 FS E003 FS EX E000");
    CHECK(byte(d5::break_count) == 2);
    CHECK(word(d5::break_current) == d5::break_table + 4);
    press(contact("GO"), timing.hold, 0);
    run_to(0xE000);
    CHECK(byte(d5::stepping) != 0);
    run_to(word(d5::after_step));
    run(timing.gap);
    CHECK(byte(d5::stepping) == 0);
    CHECK(byte(d5::running) != 0);
    CHECK(board.lines() == emu::port_lines);
    CHECK(peek(d5::break_table + 4, 3) == Bytes{0xE0, 0x03, 0x4C});
    CHECK(byte(d5::break_table + 7) != 0);
    CHECK(byte(d5::break_table + 11) == 0);
    CHECK(byte(0xE003) == 0x3F);
}

}  // namespace
}  // namespace kitrig::test
