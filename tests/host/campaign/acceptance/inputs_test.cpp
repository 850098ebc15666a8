#include <doctest/doctest.h>

#include "host/base/csv.hpp"
#include "host/base/text_file.hpp"
#include "host/campaign/acceptance/limits.hpp"
#include "host/campaign/acceptance/plan.hpp"
#include "host/campaign/acceptance/roster.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

std::string listed_boards(const std::string& bytes) {
    acceptance::Roster roster;
    roster.add_table(decode_text("r.csv", bytes), "r.csv");
    std::string listed;
    for (const acceptance::RosterEntry& entry : roster.entries()) {
        listed += entry.serial + (entry.probe.empty() ? "" : "@" + entry.probe) + " ";
    }
    return listed;
}

std::string roster_error(const std::string& bytes) {
    return input_error([&] { listed_boards(bytes); });
}

std::string plan_error(const std::string& text) {
    const ScratchFolder folder;
    return input_error([&] { acceptance::load_plan(folder.write("p.yaml", text)); });
}

std::string widened(const std::string& ascii) {
    std::string wide = "\xFF\xFE";
    for (const char character : ascii) {
        wide += {character, '\0'};
    }
    return wide;
}

}  // namespace

TEST_CASE("a roster reads the same however a spreadsheet saved it") {
    for (const std::string& saved : std::vector<std::string>{
             "serial,probe\n007,P1\nB2,P2\n",
             "\xEF\xBB\xBFSerial Number;Price;Probe\r\n007;1,5;P1\r\n;;\r\n\r\nB2;2,5;P2",
             widened("probe\tS/N\r\nP1\t007\r\nP2\tB2\r\n"), "sep=|\nserial|probe\n007|P1\nB2|P2\n",
             "Boards of 2026,,\n,,\n,serial_no, probe \n,=\"007\",P1\n,\"B2\xC2\xA0\", P2\n",
             "note,serial,probe\n\"two\nlines; \"\"quoted\"\", too\",'007,P1\nRen\xE9,B2,P2\n"}) {
        CAPTURE(saved);
        CHECK(listed_boards(saved) == "007@P1 B2@P2 ");
    }
    CHECK(listed_boards("007\n\nB2\n") == "007 B2 ");
}

TEST_CASE("a mistake in a roster is named with its line") {
    CHECK(roster_error("name,seral\nx,1\n") == Containing{"r.csv:1: unknown column"});
    CHECK(roster_error("name,seral\nx,1\n") == Containing{"did you mean serial?"});
    CHECK(roster_error("Lab 3\nA1\n") == Containing{"no column is headed"});
    CHECK(roster_error("serial\nA1\n\na1\n") == Containing{"r.csv:4: the serial"});
    CHECK(roster_error("serial\nA1\n\na1\n") == Containing{"already given, at r.csv:2"});
    CHECK(roster_error("n,serial\n\"a\nb\",A1\nc,\n") == "r.csv:4: the serial is missing");
    CHECK(roster_error("serial;n\n1,23457E+11;x\n") == Containing{"spreadsheet has rounded"});
    CHECK(roster_error("n,serial\nDoe, J,A1\n") == Containing{"r.csv:2: this row has more cells"});
    CHECK(roster_error("serial,S/N\n1,2\n") == Containing{"columns 1 and 2"});
    CHECK(roster_error("serial\n\"A1\nA2\n") == Containing{"r.csv:2: a quotation mark"});
    CHECK(roster_error("serial\n\xE9t\xE9\n") == Containing{"not UTF-8"});
    CHECK(roster_error("serial\n" + std::string(65, '7')) == Containing{"longer than 64"});
    CHECK(roster_error(std::string(5 << 20, '\n')) == Containing{"4 MiB"});
    CHECK(roster_error("serial\n") == "r.csv: lists no board");
    CHECK(roster_error("serial\nA1\n---\n") == Containing{"no letter or digit"});
    CHECK(roster_error("") == "r.csv: lists no board");
}

TEST_CASE("CSV is written without formulas") {
    CHECK(csv_line({"=1+1", " @A1", "-1.5", "-A1", "a;=b", "say \"x\"", ""}) ==
          "'=1+1,' @A1,-1.5,'-A1,\"a;=b\",\"say \"\"x\"\"\",\r\n");
}

TEST_CASE("a mistake in a plan is named with its line and the nearest word") {
    const std::string keys = "checks:\n  - keys: RESET\n";
    CHECK(plan_error("name: x\ncheks: [validate]\n") == Containing{"p.yaml:2: unknown field"});
    CHECK(plan_error(keys + "  - valdate\n") == Containing{"p.yaml:3: unknown check"});
    CHECK(plan_error(keys + "  - valdate\n") == Containing{"did you mean validate?"});
    CHECK(plan_error(keys + "  - keys: RESET MOV\n") == Containing{"p.yaml:3: "});
    CHECK(plan_error(keys + "  - keys: RESET MOV\n") == Containing{"MOVE"});
    CHECK(plan_error(keys + "  - scenario: absent.yaml\n") == Containing{"p.yaml:3: "});
    CHECK(plan_error(keys + "board: enp6808\n") == Containing{"did you mean enp6809?"});
    CHECK(plan_error(keys + "rom: absent.bin\n") == Containing{"p.yaml:3: "});
    CHECK(plan_error(keys + "limits:\n  clok: {min: 1}\n") == Containing{"did you mean clock?"});
    CHECK(plan_error(keys + "limits:\n  clock: {min: 2ms}\n") == Containing{"p.yaml:4: "});
    CHECK(plan_error(keys + "limits:\n  clock: {}\n") == Containing{"needs min, max or both"});
    CHECK(plan_error(keys + "limits:\n  clock: {min: 3MHz, max: 2MHz}\n") ==
          Containing{"min is above max"});
    CHECK(plan_error("checks: []\n") == Containing{"1 to 100 entries"});
    CHECK(plan_error("format: 2\nnovelty: 1\n") == Containing{"needs a newer kitrig"});
}

TEST_CASE("a plan's checksum does not depend on how it was saved") {
    const ScratchFolder folder;
    const acceptance::Plan clean =
        acceptance::load_plan(folder.write("a.yaml", "checks:\n  - keys: RESET\n"));
    const acceptance::Plan wide =
        acceptance::load_plan(folder.write("b.yaml", widened("checks:\r\n  - keys: RESET\r\n")));
    const acceptance::Plan other =
        acceptance::load_plan(folder.write("c.yaml", "checks:\n  - keys: RESET 1\n"));
    CHECK(clean.sha256 == wide.sha256);
    CHECK(clean.sha256 != other.sha256);
    CHECK(clean.setup_sha256 !=
          acceptance::load_plan(folder.path("a.yaml"), {.clock_hz = 1e6}).setup_sha256);
}

TEST_CASE("a limit holds for every measurement of its name, and none is no pass") {
    const acceptance::Limit limit =
        acceptance::read_plan_limits(parse_yaml("clock: {min: 1kHz, max: 0.002 MHz}", "p")).at(0);
    const auto verdict_for = [&](const std::vector<double>& values) {
        std::vector<Check> checks{{"other", Verdict::pass, "", {}, {{"tone", 1500, "Hz"}}}};
        for (const double value : values) {
            checks.push_back({"scenario", Verdict::pass, "", {}, {{"clock", value, "Hz"}}});
        }
        return acceptance::judge_limit(limit, checks).verdict;
    };
    CHECK(verdict_for({1001, 1999}) == Verdict::pass);
    CHECK(verdict_for({1500, 2001}) == Verdict::fail);
    CHECK(verdict_for({999, 1500}) == Verdict::fail);
    CHECK(verdict_for({}) == Verdict::error);
}

}  // namespace kitrig::test
