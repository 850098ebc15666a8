#include <doctest/doctest.h>

#include <algorithm>

#include "host/base/builtin.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/model/key_script.hpp"
#include "host/model/report.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/keypad_profile.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

std::string key_names(std::string_view text) {
    std::string names;
    for (const KeyAction& action : parse_keys(text, keypad_profile())) {
        names += action.name + " ";
    }
    return names;
}

TEST_CASE("a key's name wins over hex digits unless they are forced") {
    CHECK(key_names("fc") == "FC ");
    CHECK(key_names("$FC 0xfc") == "F C F C ");
    CHECK(key_names("e0FC\tmove\n") == "E 0 F C MOVE ");
    CHECK(key_names("reset t/b") == "RS TB ");
}

TEST_CASE("a wait closes no contact") {
    const auto actions = parse_keys("+2.5s 7", keypad_profile());
    REQUIRE(actions.size() == 2);
    CHECK(!actions[0].contact);
    CHECK(actions[0].wait == 2500ms);
    CHECK(actions[1].contact == 7);
}

TEST_CASE("a bad key or wait is named") {
    CHECK(input_error([] { key_names("MOEV"); }) == Containing{"did you mean MOVE?"});
    for (const char* key : {"$", "0x", "12G4", "-1"}) {
        CHECK(input_error([&] { key_names(key); }) == Containing{"unknown key " + in_quotes(key)});
    }
    for (const char* wait : {"+", "+2", "+-1s", "+nans", "+1e30s"}) {
        CHECK(input_error([&] { key_names(wait); }) == Containing{"bad wait " + in_quotes(wait)});
    }
}

TEST_CASE("durations and frequencies take their usual spellings") {
    CHECK(parse_duration("100 ms") == 100ms);
    CHECK(parse_duration("40\u00B5s") == 40us);
    CHECK(parse_duration("10min") == 600s);
    CHECK(parse_frequency("894.88625 kHz").value_or(0) == doctest::Approx(894886.25));
    CHECK(parse_frequency("2mhz") == 2e6);
    CHECK(parse_frequency("50") == 50);
    for (const char* bad : {"", "0", "-1MHz", "inf", "1,5MHz", "2 MHz x"}) {
        CHECK(!parse_frequency(bad));
    }
    CHECK(duration_text(4us) == "4 us");
    CHECK(duration_text(2500ms) == "2.5 s");
}

TEST_CASE("a display reads as letters only where it fits a word") {
    const std::vector<std::string> words{"..SP"};
    CHECK(segments_text({0x6D, 0x00, 0x06}) == "6D 00 06");
    CHECK(glyph_text({0x6D, 0x00, 0x6D, 0x73}, words) == "5_SP");
    CHECK(glyph_text({0x6D, 0x01, 0x6D, 0x77}, words) == "5#5A");
}

TEST_CASE("quoted text is short and holds no control bytes") {
    CHECK(in_quotes("a\x1B[2J\n").find_first_of("\x1B\n") == std::string::npos);
    CHECK(in_quotes(std::string(5000, 'x')).size() < 100);
}

TEST_CASE("a failure outranks an error, and no check is no pass") {
    Report report;
    CHECK(report.verdict() == Verdict::error);
    report.checks.push_back({"first", Verdict::pass});
    CHECK(report.verdict() == Verdict::pass);
    CHECK(report.deciding_check() == nullptr);
    report.checks.push_back({"second", Verdict::error});
    CHECK(report.verdict() == Verdict::error);
    report.checks.push_back({"third", Verdict::fail});
    report.checks.push_back({"fourth", Verdict::error});
    CHECK(report.verdict() == Verdict::fail);
    CHECK(report.deciding_check() == &report.checks[2]);
}

TEST_CASE("built-in boards travel with the program") {
    const auto boards = builtin_boards();
    CHECK(std::count(boards.begin(), boards.end(), "enp6809") == 1);
    CHECK(builtin_file("boards/enp6809/profile.yaml").has_value());
    CHECK(!builtin_file("boards/none/profile.yaml").has_value());
}

}  // namespace
}  // namespace kitrig::test
