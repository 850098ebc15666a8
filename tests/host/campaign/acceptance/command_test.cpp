#include <doctest/doctest.h>
#include <fmt/core.h>

#include <map>

#include "host/campaign/acceptance/result_store.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

struct Station : Workplace {
    Station() { write("plan.yaml", "name: quick\nchecks:\n  - keys: RESET E005 M 12\n"); }

    void write_roster(std::size_t boards) const {
        std::string table = "serial\n";
        for (std::size_t board = 1; board <= boards; ++board) {
            table += fmt::format("B{}\n", board);
        }
        write("roster.csv", table);
    }

    std::vector<acceptance::StoredResult> stored() const {
        return acceptance::ResultStore(path(acceptance::default_database),
                                       acceptance::ResultStore::Mode::existing)
            .results();
    }

    // As "B1=pass B2=error,pass ".
    std::string verdicts() const {
        std::map<std::string, std::string> by_serial;
        for (const acceptance::StoredResult& result : stored()) {
            std::string& text = by_serial[result.serial];
            text.append(text.empty() ? "=" : ",").append(verdict_name(result.verdict));
        }
        std::string text;
        for (const auto& [serial, own] : by_serial) {
            text.append(serial).append(own).append(" ");
        }
        return text;
    }
};

}  // namespace

TEST_CASE("eight virtual positions, two faulty and one unplugged midway") {
    const Station station;
    station.write_roster(8);
    const std::string accept =
        "kitrig accept plan.yaml --roster roster.csv --probe virtual --operator tester "
        "--station bench-room --records records --junit run.xml ";
    const Outcome first = station.run(
        accept + "--fault stuck:PA2=0@B2 --fault open:KEY_5@B7 --unplug-after 0.25s@B4");
    CHECK(first.status == 1);
    CHECK(first.out == Containing{"5 passed, 2 failed, 1 without a verdict"});
    CHECK(station.verdicts() ==
          "B1=pass B2=fail B3=pass B4=error B5=pass B6=pass B7=fail B8=pass ");
    CHECK(station.read("run.xml") == Containing{R"(tests="8" failures="2" errors="1")"});
    const std::string plan_sum = station.run("sha256sum plan.yaml").out.substr(0, 64);
    for (const acceptance::StoredResult& result : station.stored()) {
        CHECK(result.is_virtual);
        CHECK(result.suspects.starts_with("stuck:PA2=0") == (result.serial == "B2"));
        CHECK(result.probe == "virtual-" + result.serial.substr(1));
        CHECK(result.run.plan_sha256 == plan_sum);
        CHECK(result.run.rom_sha256.size() == 64);
        CHECK(result.run.operator_name + "," + result.run.station == "tester,bench-room");
        CHECK("kitrig " + result.run.host_version + "\n" == station.run("kitrig --version").out);
        CHECK(result.firmware_version == result.run.host_version);
    }
    CHECK(station.run("cat records/B7-virtual-fail-*.html").out == Containing{"bench-room"});

    const Outcome second = station.run(accept + "--resume");
    CHECK(second.status == 1);
    CHECK(second.out == Containing{"6 passed, 2 failed, 0 without a verdict"});
    CHECK(station.verdicts() ==
          "B1=pass B2=fail B3=pass B4=error,pass B5=pass B6=pass B7=fail B8=pass ");
    CHECK(station.run("kitrig history").out == Containing{"virtual boards, quick: 6 of 8"});
    CHECK(station.run("kitrig history --only real").out == "No results.\n");
    CHECK(station.run("kitrig history b4 --csv - | cut -d, -f1-3").out ==
          "serial,verdict,virtual\nB4,error,yes\nB4,pass,yes\n");
    CHECK(station.run("kitrig history --csv kitrig-results.db").status == 2);
    CHECK(station.run(accept + "--resume --rom scan.bin").err == Containing{"PROM has changed"});
    CHECK(station.stored().size() == 9);
}

TEST_CASE("kill -9 loses no result that was shown, and a resume repeats none") {
    const Station station;
    station.write_roster(2000);
    const std::string accept =
        "kitrig accept plan.yaml --roster roster.csv --probe virtual-fast --benches 3 --resume";
    REQUIRE(station.run("mkfifo lines").status == 0);
    std::size_t shown = 0;
    for (const int kill_after : {1, 2, 3, 5}) {
        const Outcome killed = station.run(fmt::format(
            "{} >lines & seen=0; while read -r verdict serial rest; do "
            "[ \"$verdict\" = PASS ] || continue; echo \"$serial\"; seen=$((seen + 1)); "
            "[ $seen = {} ] && kill -9 $!; done <lines; wait $!",
            accept, kill_after));
        REQUIRE(killed.status == 128 + 9);
        std::istringstream serials(killed.out);
        for (std::string serial; serials >> serial; ++shown) {
            CHECK(station.verdicts() == Containing{serial + "=pass "});
        }
    }
    CHECK(shown >= 11);
    const std::size_t boards = station.stored().size() + 6;
    station.write_roster(boards);
    CHECK(station.run(accept).status == 0);
    CHECK(station.stored().size() == boards);
    CHECK(station.verdicts().find(',') == std::string::npos);
}

TEST_CASE("attached probes keep their own boards, and a lost one disturbs no other") {
    for (const std::string transport : {"usb", "serial"}) {
        CAPTURE(transport);
        const Station station;
        station.write("plan.yaml", "checks:\n  - keys: RESET 5 1\n  - keys: RESET 2\n");
        station.write("roster.csv", "serial;probe\nA;VIRTUAL2\nB;VIRTUAL\nC;/dev/ttyACM1\n");
        const Outcome outcome = station.run(
            "with-virtual-probe --probes 3 --fault open:KEY_5@2 --unplug-after 0.3@0 -- "
            "kitrig accept plan.yaml --roster roster.csv --probe " +
            transport);
        INFO(outcome.out, outcome.err);
        CHECK(outcome.status == 1);
        CHECK(station.verdicts() == "A=fail B=error C=pass ");
        CHECK(outcome.out == Containing{"PASS   C  on VIRTUAL1"});
        CHECK(station.run("kitrig history --only real").out == "No results.\n");
    }
}

TEST_CASE("a limit fails a board that the checks pass") {
    const Station station;
    station.write("plan.yaml",
                  "checks:\n  - keys: RESET 1\nlimits:\n  clock: {min: 1.985MHz, max: 2.015MHz}\n");
    const Outcome outcome = station.run(
        "kitrig accept plan.yaml --probe virtual-fast --serial A --serial B --fault clock:0.987@B");
    CHECK(station.verdicts() == "A=pass B=fail ");
    CHECK(outcome.out == Containing{"limit on clock"});
}

TEST_CASE("a board on which no test program can start is stored without a verdict") {
    const Station station;
    station.write("no-launch.yaml", "extends: d5\nmonitor:\n  launch: [ADDRESS M]\n");
    station.write("plan.yaml", "board: no-launch.yaml\nchecks:\n  - validate\n");
    const Outcome outcome = station.run(
        "kitrig accept plan.yaml --probe virtual-fast --serial A --fault ram:E2B7.6=0@A");
    INFO(outcome.out, outcome.err);
    CHECK(outcome.status == 3);
    CHECK(outcome.out == Containing{"could not test RAM"});
    CHECK(station.verdicts() == "A=error ");
}

TEST_CASE("a plan runs scenarios, and a changed one cannot be resumed") {
    const Station station;
    station.write("plan.yaml", "checks:\n  - scenario: own.yaml\n  - keys: RESET 1\n");
    const std::string steps = "name: read back\nsteps:\n  - press: RESET E000 M 12 GO M\n";
    station.write("own.yaml", steps + "  - expect: E00012\n");
    const std::string accept =
        "kitrig accept plan.yaml --probe virtual-fast --serial A --serial B ";
    CHECK(station.run(accept + "--fault open:KEY_2@B").out == Containing{"read back: "});
    CHECK(station.verdicts() == "A=pass B=fail ");
    station.write("own.yaml", steps);
    CHECK(station.run(accept + "--resume").err == Containing{"a scenario has changed"});
    station.write("own.yaml", steps + "  - expct: E00012\n");
    CHECK(station.run(accept).err == Containing{"own.yaml:4: "});
    station.write("own.yaml", steps + "board: d5\n");
    CHECK(station.run(accept).err == Containing{"it is for the board d5"});
    CHECK(station.stored().size() == 2);
}

TEST_CASE("the example plan passes a sound board") {
    const Station station;
    const Outcome outcome =
        station.run(fmt::format("kitrig accept '{}' --probe virtual-fast --serial A",
                                std::filesystem::absolute("hw/plans/enp6809.yaml").string()));
    INFO(outcome.out, outcome.err);
    CHECK(outcome.status == 0);
}

TEST_CASE("bad usage stops accept before it makes a database") {
    const Station station;
    const auto refusal = [&](const std::string& command) {
        const Outcome outcome = station.run(command);
        CHECK(outcome.status == 2);
        CHECK_FALSE(std::filesystem::exists(station.path(acceptance::default_database)));
        return outcome.err;
    };
    const std::string accept = "kitrig accept plan.yaml --serial A1 ";
    CHECK(refusal("with-virtual-probe --probes 2 -- " + accept + "--serial A2") ==
          Containing{"could be on any of the probes"});
    CHECK(refusal(accept + "--probe virtual --fault open:KEY_5@A2") == Containing{"no board has"});
    CHECK(refusal(accept + "--probe virtual --fault opn:KEY_5@A1") == Containing{"--fault"});
    CHECK(refusal(accept + "--unplug-after 1s") == Containing{"only for virtual boards"});
    CHECK(refusal(accept + "--probe none") == Containing{"no board to accept"});
    CHECK(refusal(accept + "--probe virtual --json kitrig-results.db") ==
          Containing{"already uses that file"});
}

}  // namespace kitrig::test
