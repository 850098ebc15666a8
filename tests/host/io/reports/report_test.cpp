#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "host/io/reports/json_report.hpp"
#include "host/io/reports/terminal.hpp"
#include "host/io/reports/text_report.hpp"
#include "tests/support/contains.hpp"

namespace kitrig::test {
namespace {

Report failed_report() {
    using namespace std::chrono_literals;
    Report report{"validate", "toy", "monitor.bin", "a probe", true, 1500ms};
    report.checks.push_back(
        {"scan", Verdict::pass, "steady", {}, {{"clock", 2, "MHz", {1.96, 2.04}}}});
    report.checks.push_back({"keys", Verdict::fail, "segment c is dark"});
    report.checks.back().divergence =
        Divergence{3, "8", 1250ms, "segment c is dark", {0x5B, 0x7F}, {0x5B, 0x7B}, 0xF8A0, "NOP"};
    report.suspects.push_back({"stuck:PA2=0", "PIA", "never lit", "pin 4"});
    return report;
}

TEST_CASE("a failure draws the expected display above the observed one") {
    const std::string text = reports::text_report(failed_report(), false);
    CHECK(text == Containing{"First divergence: keys, step 3, key 8, at 1.250000 s"});
    CHECK(text == Containing{"$F8A0  NOP\n"
                             "             _   _\n"
                             "  expected   _| |_|   28  5B 7F\n"
                             "            |_  |_|\n"
                             "             _   _\n"
                             "  observed   _| |_|   2#  5B 7B\n"
                             "            |_  |_\n"
                             "                ^^^\n"});
    CHECK(text == Containing{"clock 2 MHz (limits 1.96 to 2.04)"});
    CHECK(text == Containing{"\nFAIL after 1.50 s"});
}

TEST_CASE("with no verdict, the last line says why") {
    Report report = failed_report();
    report.is_virtual = false;
    report.suspects.clear();
    report.checks.back() = {"main parts", Verdict::error, "could not test RAM:\nno room."};
    CHECK(
        reports::text_report(report, false)
            .ends_with(
                "\nERROR: no verdict after 1.50 s of board time: could not test RAM: no room.\n"));
}

TEST_CASE("text says when the board was virtual, and has colour only on request") {
    Report report = failed_report();
    CHECK(reports::text_report(report, false) == Containing{"The board was virtual"});
    CHECK(reports::text_report(report, false).find('\x1B') == std::string::npos);
    CHECK(reports::text_report(report, true) == Containing{"\x1B[1;31mFAIL\x1B[0m"});
    report.is_virtual = false;
    CHECK(reports::text_report(report, false).find("virtual") == std::string::npos);
}

TEST_CASE("JSON holds the verdict, the suspects and the divergence") {
    const auto json = nlohmann::json::parse(reports::json_report(failed_report()));
    CHECK(json.at("format") == 1);
    CHECK(json.at("verdict") == "fail");
    CHECK(json.at("virtual") == true);
    CHECK(json.at("board_seconds") == 1.5);
    CHECK(json.at("suspects").dump() == R"(["stuck:PA2=0"])");
    CHECK(json.at("divergence").at("observed").at("segments") == "5B 7B");
    CHECK(json.at("divergence").at("reference_pc") == "F8A0");
    CHECK(json.at("checks").at(0).at("divergence").is_null());
}

TEST_CASE("JSON stays valid when a path is not UTF-8") {
    Report report = failed_report();
    report.rom = "r\xE9v\x1B.bin";
    CHECK(nlohmann::json::parse(reports::json_report(report)).at("rom") == "r\uFFFDv\x1B.bin");
}

TEST_CASE("progress writes nothing to a file") {
    std::FILE* file = std::tmpfile();
    REQUIRE(file != nullptr);
    reports::ProgressLine(file).show("keys", 0.5);
    CHECK(std::ftell(file) == 0);
    CHECK(!reports::takes_colour(file));
    std::fclose(file);
}

}  // namespace
}  // namespace kitrig::test
