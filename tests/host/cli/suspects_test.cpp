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

}  // namespace
}  // namespace kitrig::test
