#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

void check_named_first(const std::string& board, const std::string& fault, int seed) {
    const Outcome outcome = Workplace().run(fmt::format(
        "kitrig validate --probe virtual-fast --loopback --board {} --fault {} --seed {}", board,
        fault, seed));
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{"likeliest first:\n  " + fault + " "});
    CHECK_MESSAGE(outcome.out.find("KEY_") == std::string::npos, outcome.out);
}

TEST_CASE("a bridge that only the plug shows is named, and no key is") {
    check_named_first("enp6809", "bridge:UCA1,UCA2", 1);
    // With this seed, power-on RAM makes a sound key look bad on the lines.
    check_named_first("d5", "bridge:UCA1,UCA2", 3);
}

TEST_CASE("a missing chip is named whatever its socket reads, and is told from a dead one") {
    for (const int seed : {1, 2, 4}) {
        check_named_first("d5", "missing:UPIA", seed);
    }
    check_named_first("d5", "dead:UPIA", 1);
}

TEST_CASE("a key that drops out stays a suspect where an open one fits better") {
    const Outcome outcome = Workplace().run(
        "kitrig validate --probe virtual-fast --board d5 --fault intermittent:KEY_1");
    CHECK(outcome.out == Containing{"\n  intermittent:KEY_1 "});
}

TEST_CASE("a key that the board has taken is not blamed for what memory then shows") {
    for (const std::string run : {"d5 --fault alias:E100,E200 E100 M 5 EX E200 M 6 EX E100 M",
                                  "enp6809 --fault ram:E100.4=0 E100 M 5 ESC +500ms E100 M 3",
                                  "d5 --fault missing:RAM_E000 E100 M 12 GO 34 M"}) {
        const Outcome outcome = Workplace().run("kitrig keys --probe virtual-fast --board " + run);
        CHECK(outcome.status == 1);
        CHECK_MESSAGE(outcome.out.find("KEY_") == std::string::npos, outcome.out);
        CHECK_MESSAGE(outcome.out.find("rom:") == std::string::npos, outcome.out);
    }
}

}  // namespace
}  // namespace kitrig::test
