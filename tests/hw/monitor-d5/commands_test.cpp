#include <doctest/doctest.h>

#include "tests/hw/monitor-d5/kit.hpp"

namespace kitrig::test {
namespace {

TEST_CASE_FIXTURE(Kit, "Digits enter from the right, and EX and RS give the prompt") {
    CHECK(text() == "-_____");
    CHECK(type("TB FC") == "-_____");
    CHECK(type("7") == "0007__");
    CHECK(type("89ABC") == "9AbC__");
    CHECK(type("EX") == "-_____");
    CHECK(type("D") == "000d__");
    CHECK(type("RS") == "-_____");
}

TEST_CASE_FIXTURE(Kit, "M edits memory in both directions, and shows what ROM kept") {
    CHECK(type("E0FF M 123") == "E0FF23");
    CHECK(type("GO 4") == "E10004");
    CHECK(type("M") == "E0FF23");
    CHECK(type("5 RD TB PL FC") == "E0FF05");
    CHECK(peek(0xE0FF, 2) == Bytes{0x05, 0x04});
    CHECK(type("EX FFFE M 12") == "FFFEF0");
    CHECK(type("GO GO") == "000000");
}

TEST_CASE_FIXTURE(Kit, "Leading zeros need not be typed, even if they are the whole address") {
    poke(0, {0x42});
    CHECK(type("M") == "000042");
    CHECK(type("RS FS M") == "000042");
    CHECK(type("RS FS TB FS") == "000001");
}

TEST_CASE_FIXTURE(Kit, "An offset is stored, dropped or refused") {
    CHECK(type("E200 M 55 FS FC M") == "_____A");
    CHECK(type("E280") == "E280_A");
    CHECK(type("GO M 1") == "____7F");
    CHECK(type("FC") == "E20055");
    for (const std::string target : {"E281", "E180", "6201", "E301"}) {
        CHECK(type("FS " + target + " GO GO FC") == "bAd___");
        CHECK(type("M") == "E20055");
    }
    CHECK(type("FS E181 GO") == "____80");
    CHECK(type("GO") == "E20100");
    CHECK(byte(0xE200) == 0x80);
    CHECK(type("EX 1 M FS FFF0 GO") == "____EE");
    CHECK(type("EX 0 M FS GO") == "____FF");
}

TEST_CASE_FIXTURE(Kit, "Registers go round in both directions, and reach the program") {
    poke(0x10, {0x01, 0x3F});
    CHECK(type("RD 10") == "0010PC");
    CHECK(type("GO 123") == "__23_A");
    CHECK(type("GO 45") == "__45_b");
    CHECK(type("GO 6789") == "67891d");
    CHECK(type("GO 7F") == "007F5P");
    CHECK(type("GO 15") == "__15CC");
    CHECK(type("GO M M") == "007F5P");
    CHECK(type("EX GO") == "0011PC");
    CHECK(peek(0x79, 5) == Bytes{0xD5, 0x45, 0x23, 0x67, 0x89});
    CHECK(peek(d5::user_sp, 7) == Bytes{0x00, 0x7F, 0xD5, 0x45, 0x23, 0x67, 0x89});
}

TEST_CASE_FIXTURE(Kit, "T/B steps one instruction of any length, in RAM or ROM") {
    poke(0, {0x0F, 0x0E, 0x4C, 0x7C, 0x00, 0x20, 0xBD, 0xF0, 0xA2, 0x3F});
    type("RD");
    for (const std::string pc : {"0001", "0002", "0003", "0006", "F0A2", "0009", "F7d2"}) {
        CHECK(type("TB") == pc + "PC");
    }
    CHECK(byte(0x20) == 1);
}

TEST_CASE_FIXTURE(Kit, "A stop on SWI shows its address, across a page too") {
    poke(0xE0FF, {0x3F});
    CHECK(type("E0FF GO") == "E0FFPC");
    CHECK(type("EX GO") == "E0FFPC");
    CHECK(word(d5::user_sp) == 0xE418);
}

TEST_CASE_FIXTURE(Kit, "A program outlives any key but EX, and can be continued") {
    poke(0, {0x86, 0x42, 0x20, 0xFE});
    CHECK(type("0 GO 7 RD") == "______");
    CHECK(byte(d5::last_key) == 0x82);
    CHECK(byte(d5::key_waiting) != 0);
    CHECK(type("EX") == "0002PC");
    CHECK(type("GO") == "__42_A");
    CHECK(type("EX GO") == "______");
    CHECK(type("EX") == "0002PC");
}

TEST_CASE_FIXTURE(Kit, "Another NMI stops a program, and leaves the prompt alone") {
    poke(0, {0x01, 0x20, 0xFE});
    type("0 GO");
    press(nmi_button, 100, timing.gap);
    CHECK(text() == "0001PC");
    type("EX 12");
    press(nmi_button, 100, timing.gap);
    CHECK(type("3") == "0123__");
    CHECK(word(d5::user_pc) == 1);
}

TEST_CASE_FIXTURE(Kit, "A program may switch the keypad off, and RS then keeps its RAM") {
    poke(0, {0x86, 0x04, 0xB7, 0xE4, 0x87, 0x20, 0xFE});
    CHECK(type("0 GO EX +2s") == "______");
    CHECK(type("RS 1 M") == "000104");
}

TEST_CASE_FIXTURE(Kit, "A stack that is not all in RAM is refused") {
    poke(0x10, {0x01, 0x3F});
    for (const std::string sp : {"F100", "8000", "E005"}) {
        CHECK(type("RD M M " + sp + " EX 10 GO") == "-5P-??");
        CHECK(type("1 RD FS TB PL") == "-5P-??");
        CHECK(type("EX RD TB") == "-5P-??");
        CHECK(type("EX") == "-_____");
    }
    CHECK(type("RD M M E006 EX GO") == "0011PC");
}

TEST_CASE_FIXTURE(Kit, "The editor holds five breakpoints, each once and only in RAM") {
    poke(0x01, {0x5A});
    CHECK(type("FS TB GO FC") == "_____0");
    CHECK(type("F000 FS") == "F00000");
    CHECK(type("8000 FS") == "800000");
    CHECK(type("1 FS 1 FS") == "000101");
    CHECK(byte(0x01) == 0x5A);
    CHECK(type("2 FS 3 FS 4 FS E001 FS 6 FS") == "000605");
    CHECK(type("FC") == "000405");
    CHECK(type("GO FC") == "000204");
    CHECK(type("GO GO") == "E00104");
    CHECK(type("7 FS") == "000705");
    CHECK(type("1 FC") == "E00104");
    CHECK(type("FC FC FC FC") == "_____0");
}

TEST_CASE_FIXTURE(Kit, "The editor opens at the next breakpoint, and after a run at the last") {
    poke(0x10, {0x01, 0x01, 0x01, 0x01, 0x3F});
    CHECK(type("FS TB 11 FS 12 FS 13 FS EX FS TB") == "001203");
    CHECK(type("EX FS TB") == "001103");
    CHECK(type("GO EX 10 GO EX FS TB") == "001303");
}

TEST_CASE_FIXTURE(Kit, "Breakpoints stop a loop on each round, and leave no trace in memory") {
    const Bytes program{0x4C, 0x5C, 0x08, 0x20, 0xFB, 0x20, 0xFE};
    poke(0, program);
    type("FS TB 1 FS 2 FS EX 0");
    for (const std::string pc : {"0001", "0002", "0001", "0002"}) {
        CHECK(type("GO") == pc + "PC");
        CHECK(peek(0, program.size()) == program);
        type("EX");
    }
    CHECK(peek(d5::user_b, 4) == Bytes{2, 2, 0, 1});
    CHECK(type("5 GO EX") == "0005PC");
    CHECK(peek(0, program.size()) == program);
}

TEST_CASE_FIXTURE(Kit, "What a program writes over a breakpoint stays") {
    poke(0, {0x86, 0x77, 0x97, 0x10, 0x3F});
    CHECK(type("FS TB 10 FS EX 0 GO") == "0004PC");
    CHECK(byte(0x10) == 0x77);
}

TEST_CASE_FIXTURE(Kit, "FS and a digit call a user function, once there is a table") {
    CHECK(type("FS F") == "-___F5");
    CHECK(type("FC") == "-_____");
    poke_word(d5::fncpnt, 0xE0F0);
    poke_word(0xE10E, 0x0000);
    poke_word(0xE0F0, 0xF024);
    poke(0, {0x7C, 0xE4, 0x1D, 0x39});  // INC DISBUF
    CHECK(type("EX 1000 FS F") == "7000F5");
    type("F");
    CHECK(byte(d5::disbuf) == 0x08);  // FS was still pending
    CHECK(type("FS 0") == "-_____");
}

}  // namespace
}  // namespace kitrig::test
