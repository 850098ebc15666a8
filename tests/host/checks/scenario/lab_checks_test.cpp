#include <doctest/doctest.h>

#include <map>

#include "host/base/builtin.hpp"
#include "tests/host/checks/scenario/stage.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/outside_data.hpp"

using namespace kitrig;
using namespace kitrig::test;

TEST_CASE("Each lab check passes its solution and rejects its wrong program") {
    std::optional<std::string> rom;
    SUBCASE("with our monitor") {}
    SUBCASE("with D5BUG") {
        rom = genuine_rom("d5bug.bin");
        if (!rom) {
            return;
        }
    }
    const std::map<std::string, std::string> reasons = {
        {"d5/tp1", "the display shows A25I--"},
        {"d5/tp2", "expected AA at 0002, but memory holds 34"},
        {"d5/tp3", "expected 01 02 03 at 0003, but memory holds 02 01 03"},
        {"d5/tp4", "but memory holds"},
        {"d5/tp5", "the display shows 240000"},
        {"d5/tp6", "outside 950 ms to 1050 ms"},
        {"d5/tp7", "did not stop"},
        {"d5/tp8", "expected C0 on DAC within 100 ms, but saw 40"},
        {"d5/tp9", "expected 5A at E100"},
        {"d5/plotter", "F3 F9 A5"},
        {"d5/music", "expected 07 00 07 on SPEAKER"},
    };
    REQUIRE(scenario::builtin_scenarios().size() == reasons.size());
    std::uint64_t seed = 0;
    for (const std::string& name : scenario::builtin_scenarios()) {
        CAPTURE(name);
        const scenario::ScenarioFile file = scenario::open_scenario(name);
        const std::string& board = file.board.value();
        Stage stage(images::load_reference(images::load_reference(board).profile, board, rom), "",
                    ++seed);
        CHECK(Stage::outcome_of(stage.run(file)) == "pass");
        // On the same board, where the solution has left its results.
        const auto source = builtin_file(file.path_of("wrong.asm")).value();
        const Check wrong =
            stage.run(file, stage.write("wrong.asm", std::string(source.begin(), source.end())));
        CHECK(wrong.verdict == Verdict::fail);
        CHECK(wrong.detail == Containing{reasons.at(name)});
    }
}

TEST_CASE("A program that hangs or crashes fails alone, with the reason") {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {" BRA *", "it was still running at E000"},
        {" NOP\n FCB 2", "undefined opcode at E001"},
        {" NOP", "memory that was never written, at E001"},
        {" JMP $E300", "memory that was never written, at E300"},
        {" LDX #0\n STX $E486\n BRA *", "did not stop within 500 ms; the display showed"},
    };
    const scenario::ScenarioFile file = scenario::open_scenario("tp2");
    Stage stage("d5");
    for (const auto& [source, reason] : cases) {
        const Check check = stage.run(file, stage.write("a.asm", " ORG $E000\n" + source + "\n"));
        CHECK(check.verdict == Verdict::fail);
        CHECK(check.detail == Containing{reason});
        CHECK(Stage::outcome_of(stage.run(file)) == "pass");
    }
}

TEST_CASE("A faulty board gives no verdict on a program") {
    const scenario::ScenarioFile file = scenario::open_scenario("tp2");
    for (const char* fault : {"open:KEY_5", "open:KEY_GO", "ram:0002.0=1", "ram:E000.0=1"}) {
        CAPTURE(fault);
        Stage stage("d5", fault);
        const std::string right =
            stage.write("a.asm", " ORG $E000\n LDAA 0\n SUBA 1\n ASLA\n STAA 2\n SWI\n");
        CHECK(Stage::outcome_of(stage.run(file, right)) ==
              Containing{"error: the board is at fault"});
        CHECK(stage.run(file).verdict == Verdict::fail);
    }
}
