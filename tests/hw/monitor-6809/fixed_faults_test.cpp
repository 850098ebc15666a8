#include <doctest/doctest.h>

#include "tests/hw/monitor-6809/kit.hpp"

// The labels are explained in docs/monitor-6809.md.
namespace kitrig::test {
namespace {

TEST_CASE_FIXTURE(Kit, "M1: the first launch and the first step run the program") {
    load(0xE000, "12 3F");
    CHECK(type("E000 GO") == "E002PC");
    CHECK(type("RESET RD E000 PB") == "E001PC");
}

TEST_CASE_FIXTURE(Kit, "M2: every register can be edited, and reaches the program") {
    load(0xE000, "3F");
    CHECK(type("RD E000") == "E000PC");
    type("GO 1234 GO 756 GO 789A GO BCDE GO F012 GO E700 GO 0F");
    CHECK(type("ESC E000 GO") == "E001PC");
    for (const char* shown :
         {"1234_d", "__56dP", "789AId", "bCdEIY", "F012US", "E700SP", "__8FCC", "E001PC"}) {
        CHECK(type("GO") == shown);
    }
}

TEST_CASE_FIXTURE(Kit, "M3: every breakpoint's byte is restored") {
    load(0xE000, "12 4C 12 5C 3F");
    CHECK(type("E001 PB E003 PB E002 GO") == "E003PC");
    CHECK(type("ESC E003 M") == "E0035C");
    CHECK(type("M M") == "E0014C");
}

TEST_CASE_FIXTURE(Kit, "M4: ESC clears one breakpoint and keeps the others") {
    load(0xE000, "12 12 12 12 3F");
    CHECK(type("E001 PB E002 PB E003 PB ESC") == "CLr_b?");
    CHECK(type("E001 ESC") == "CLr___");
    CHECK(type("ESC E001 ESC") == "Eror__");
    CHECK(type("E000 GO") == "E002PC");
    CHECK(type("PB") == "E003PC");
    CHECK(type("ESC ESC E003 ESC ESC E002 ESC ESC") == "ESCP__");
    CHECK(type("E000 GO") == "E005PC");
}

TEST_CASE_FIXTURE(Kit, "M5: MOVE judges addresses and not data") {
    load(0xE000, "00 11");
    load(0xE100, "20 00 44");
    CHECK(type("E000 MOVE E001 MOVE E100 GO") == "E10244");
    CHECK(type("M") == "E10111");
    CHECK(type("ESC FE00 MOVE FE01 MOVE E100 GO") == "E10244");
    for (const std::string destination : {"E7B8", "E77F", "E7FF", "FFFF", "E001"}) {
        CHECK_MESSAGE(type("ESC E000 MOVE E001 MOVE" + (" " + destination) + " GO") == "Eror__",
                      destination);
    }
    CHECK(type("E77E GO") == "E780E7");
}

TEST_CASE_FIXTURE(Kit, "M6: an offset is short only from -128 to 127") {
    CHECK(type("E100 OF E080 GO") == "FF7EbL");
    CHECK(type("E001 GO") == "FEFFbL");
    CHECK(type("E081 GO") == "__80bC");
    CHECK(type("E180 GO") == "__7FbC");
    CHECK(type("E181 GO") == "007FbL");
}

TEST_CASE_FIXTURE(Kit, "M7: a short tap is ignored") {
    type("12");
    for (const emu::Cycle hold : {10, 2100, 20'000, 49'000}) {
        timing = {hold, 100'000};
        CHECK(type("5") == "0012__");
    }
}

TEST_CASE_FIXTURE(Kit, "M8: SP is the program's") {
    load(0xE000, "34 06 3F");  // PSHS A,B
    CHECK(type("F954 GO M M") == "E7FESP");
    CHECK(type("ESC E000 GO M M") == "E7FCSP");
}

TEST_CASE_FIXTURE(Kit, "M9: P/B continues from a breakpoint, whichever register is shown") {
    load(0xE000, "12 12 12 3F");
    CHECK(type("E001 PB E000 GO PB") == "E004PC");
    CHECK(type("ESC E000 GO GO GO GO PB") == "E004PC");
    CHECK(type("ESC E000 GO RD PB") == "E002PC");
}

TEST_CASE_FIXTURE(Kit, "M10: only a breakpoint's SWI lowers PC, and none stays or is skipped") {
    load(0xE000, "12 3F 12 12 3F");
    CHECK(type("E003 PB E000 GO") == "E002PC");
    CHECK(type("ESC E003 M") == "E00312");
    CHECK(type("ESC E003 GO") == "E003PC");
    CHECK(type("PB") == "E005PC");
}

TEST_CASE_FIXTURE(Kit, "M11: a refused breakpoint takes no slot, and five is the limit") {
    CHECK(type("PB") == "Eror__");
    CHECK(type("E010 PB") == "E010b0");
    for (const char* refused : {"E008 PB", "E004 PB", "E010 PB", "E780 PB"}) {
        CHECK(type(refused) == "Eror__");
    }
    CHECK(type("E011 PB E012 PB E013 PB E014 PB") == "E014b4");
    CHECK(type("E015 PB") == "Eror__");
    CHECK(type("E016 PB") == "Eror__");
}

TEST_CASE_FIXTURE(Kit, "M12: SP does not drift") {
    CHECK(type("F954 GO M M E7F0 ESC F954 GO M M") == "E7F0SP");
    load(0xE000, "F9 54");
    CHECK(type("ESC E7BC M E0 GO 00 ESC FU 0 0 0 M M") == "E7F0SP");
}

TEST_CASE_FIXTURE(Kit, "M13: M reads back, and system RAM is reserved") {
    CHECK(type("F800 M 55") == "F8008E");
    CHECK(type("ESC E7B8 OF C7BA GO GO ESC RD") == "0000PC");
    CHECK(type("ESC E7BB M 22") == "E7bbFE");
    CHECK(type("ESC E7C1 M 22") == "E7C122");
    CHECK(type("GO 22") == "E7C200");
    CHECK(type("ESC E7FF M 22") == "E7FF00");
}

TEST_CASE_FIXTURE(Kit, "M15: RD ends M") {
    load(0xE000, "12");
    CHECK(type("E000 M RD 77") == "0077PC");
    CHECK(board.peek(0xE000) == 0x12);
}

TEST_CASE_FIXTURE(Kit, "M16: the key that stops a program does nothing else") {
    load(0xE000, "20 FE");
    for (const char* key : {"GO", "M", "5", "ESC", "PB"}) {
        CHECK(type("ESC E000 GO") == "______");
        CHECK(type(key) == "E000PC");
    }
}

}  // namespace
}  // namespace kitrig::test
