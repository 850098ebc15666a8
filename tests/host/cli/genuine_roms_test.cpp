#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/support/contains.hpp"
#include "tests/support/outside_data.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

// Links a file that is no part of the project into the workplace as genuine.bin.
bool link_genuine(const Workplace& workplace, const std::optional<std::string>& path) {
    if (path) {
        std::filesystem::create_symlink(std::filesystem::absolute(*path),
                                        workplace.path("genuine.bin"));
    }
    return path.has_value();
}

TEST_CASE_FIXTURE(Workplace, "D5BUG validates on the firmware, and its recordings replay") {
    if (!link_genuine(*this, genuine_rom("d5bug.bin"))) {
        return;
    }
    for (const char* rom : {"genuine.bin", "auto"}) {
        const Outcome outcome = run(
            fmt::format("kitrig validate --board d5 --probe virtual --board-rom genuine.bin --rom "
                        "{0} --vcd a.vcd && kitrig replay a.vcd --board d5 --rom {0}",
                        rom));
        CHECK_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
    }
    CHECK(run("rm -r .cache && kitrig replay a.vcd --board d5").err ==
          Containing{"recorded with D5BUG"});
}

TEST_CASE_FIXTURE(Workplace, "D5BUG validates through both transports") {
    if (!link_genuine(*this, genuine_rom("d5bug.bin"))) {
        return;
    }
    for (const char* probe : {"usb", "serial"}) {
        for (const char* rom : {"genuine.bin", "auto"}) {
            const Outcome outcome =
                run(fmt::format("with-virtual-probe --board d5 --rom genuine.bin -- timeout 300 "
                                "kitrig validate --board d5 --probe {} --rom {}",
                                probe, rom));
            CHECK_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
        }
    }
}

TEST_CASE_FIXTURE(Workplace, "a bad bit of D5BUG is found with nothing in the cache") {
    if (!link_genuine(*this, genuine_rom("d5bug.bin"))) {
        return;
    }
    const Outcome outcome =
        run("kitrig validate --board d5 --probe virtual-fast --board-rom genuine.bin --rom auto "
            "--fault rom:F6A0.3");
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{"a damaged copy of D5BUG"});
    CHECK(outcome.out == Containing{"rom:F6A0.3"});
}

TEST_CASE_FIXTURE(Workplace, "a genuine PROM is named when the default one was expected") {
    std::optional<std::string> path;
    std::string options;
    std::string name;
    SUBCASE("D5BUG") {
        path = genuine_rom("d5bug.bin");
        options = " --board d5";
        name = "D5BUG";
    }
    SUBCASE("1987") {
        path = outside_data("enp6809/monitor-1987.bin");
        name = "the 1987 monitor";
    }
    if (!link_genuine(*this, path)) {
        return;
    }
    const std::string command =
        "kitrig validate" + options + " --probe virtual-fast --board-rom genuine.bin";
    const Outcome outcome = run(command);
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{"another PROM than the default monitor, namely " + name});
    CHECK(outcome.out == Containing{command + " --rom auto"});
    CHECK_MESSAGE(outcome.out.find("rom:F") == std::string::npos, outcome.out);
    CHECK(run(command + " --rom auto").status == 0);
}

TEST_CASE_FIXTURE(Workplace, "another PROM does not hide a wrong clock") {
    if (!link_genuine(*this, outside_data("enp6809/monitor-1987.bin"))) {
        return;
    }
    const Outcome outcome =
        run("kitrig validate --probe virtual-fast --board-rom genuine.bin --fault clock:0.5");
    CHECK(outcome.out == Containing{"namely the 1987 monitor"});
    CHECK(outcome.out == Containing{"clock:0.5  the clock runs"});
}

}  // namespace
}  // namespace kitrig::test
