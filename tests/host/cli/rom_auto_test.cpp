#include <doctest/doctest.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

// A virtual D5 whose PROM is not the default one: old.s19 is the monitor of kitrig 0.1.0, and
// odd.bin is a monitor that works, but that kitrig does not know.
class OtherProms : public Workplace {
public:
    OtherProms() {
        write("old.s19", file_content("hw/boards/d5/monitor-0.1.0.s19"));
        REQUIRE(run("kitrig rom convert old.s19 odd.bin --board d5").status == 0);
        std::string rom = read("odd.bin");
        const std::size_t unused = rom.find(std::string(24, '\xFF'));
        REQUIRE(unused != std::string::npos);
        write("odd.bin", rom.replace(unused + 1, 22, "twenty-two other bytes"));
    }

    Outcome on_d5(const std::string& command) const {
        return run("kitrig " + command + " --board d5 --probe virtual-fast");
    }
};

constexpr const char* old_monitor = "the monitor for d5 of kitrig 0.1.0";
// Only the monitor of 0.1.0 ignores an M with no address.
constexpr const char* telling_keys = "keys RS M";

TEST_CASE_FIXTURE(OtherProms, "--rom auto takes a known PROM in each command that has a board") {
    write("a.asm", " ORG $E000\n SWI\n");
    write("plan.yaml", "rom: auto\nchecks:\n  - keys: RS M\n");
    for (const std::string command : {"validate", telling_keys, "run d5/tp2", "load a.asm --run",
                                      "dump E000 E00F -o a.bin", "doctor"}) {
        const Outcome outcome = on_d5(command + " --rom auto --board-rom old.s19");
        CHECK_MESSAGE(outcome.status == 0, command, outcome.out, outcome.err);
        CHECK(outcome.out + outcome.err == Containing{old_monitor});
    }
    const Outcome accepted = on_d5("accept plan.yaml --serial A1 --board-rom old.s19");
    CHECK_MESSAGE(accepted.status == 0, accepted.out, accepted.err);
    CHECK(run("kitrig keys RESET 1 --rom auto --probe virtual-fast").status == 0);
}

TEST_CASE_FIXTURE(OtherProms, "--rom auto is refused where there is no board to read") {
    for (const std::string command :
         {"keys 1 --rom auto --probe none", "faults grade --rom auto", "regress auto old.s19"}) {
        const Outcome outcome = run("kitrig " + command + " --board d5");
        CHECK(outcome.status == 2);
        CHECK(outcome.err == Containing{"give the PROM's file"});
    }
}

TEST_CASE_FIXTURE(OtherProms, "a cached PROM does not stand in for the board's own bytes") {
    REQUIRE(on_d5("keys 1 --rom auto").status == 0);
    CHECK(run("cd .cache/kitrig/roms && test $(sha256sum * | cut -c1-64).bin = *").status == 0);
    for (const std::string command : {"keys 1", "validate"}) {
        const Outcome outcome = on_d5(command + " --rom auto --fault rom:F6A0.3");
        CHECK(outcome.status == 1);
        CHECK(outcome.out + outcome.err == Containing{"a damaged copy of kitrig's own monitor"});
        CHECK(outcome.out + outcome.err == Containing{"rom:F6A0.3"});
    }
    // A student is not marked down for the kit's PROM.
    write("a.asm", " ORG $E000\n SWI\n");
    CHECK(on_d5("run d5/tp2 --program a.asm --rom auto --fault rom:F6A0.3").status == 3);
}

TEST_CASE_FIXTURE(OtherProms, "a bad bit that keeps the link from starting is the only suspect") {
    const Outcome outcome = on_d5("validate --rom auto --fault rom:F283.4");
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{"fail   fast link"});
    CHECK(outcome.out == Containing{"fail   PROM"});
    CHECK(outcome.out == Containing{"likeliest first:\n  rom:F283.4"});
    CHECK(outcome.out.find("Evidence:") == outcome.out.rfind("Evidence:"));
}

TEST_CASE_FIXTURE(OtherProms, "an unknown PROM gives no verdict, and a command that works") {
    const Outcome outcome = on_d5("validate --rom auto --board-rom odd.bin");
    CHECK(outcome.status == 3);
    const std::string dump =
        "kitrig dump F000 F7FF -o prom.bin --board d5 --probe virtual-fast --board-rom odd.bin";
    CHECK(outcome.out == Containing{dump});
    CHECK(run("test -e .cache/kitrig").status == 1);
    CHECK(run(dump + " && cmp prom.bin odd.bin").status == 0);
    CHECK(on_d5("validate --rom prom.bin --board-rom odd.bin").status == 0);
}

TEST_CASE_FIXTURE(OtherProms, "a board that cannot be read gives --rom auto no verdict") {
    REQUIRE(on_d5("keys 1 --rom auto").status == 0);
    const Outcome outcome = on_d5("validate --rom auto --fault dead:CPU");
    CHECK(outcome.status == 3);
    CHECK(outcome.out == Containing{"the PROM could not be read"});
    CHECK(outcome.out == Containing{"for d5 is cached as " + path(".cache/kitrig/roms/")});
}

TEST_CASE_FIXTURE(OtherProms, "--rom auto reads a board whose clock is too slow for the link") {
    const Outcome outcome = on_d5("validate --rom auto --board-rom old.s19 --fault clock:0.5");
    CHECK(outcome.status == 1);
    CHECK(outcome.out == Containing{old_monitor});
    CHECK(outcome.out == Containing{"pass --clock"});
}

TEST_CASE_FIXTURE(OtherProms, "another PROM gets one sentence, and no list of bits") {
    for (const std::string command : {"validate", telling_keys}) {
        const Outcome outcome = on_d5(command + " --board-rom old.s19");
        const std::string said = outcome.out + outcome.err;
        CHECK(outcome.status == 1);
        CHECK(said ==
              Containing{std::string("namely ") + old_monitor + "; run 'kitrig " + command +
                         " --board d5 --probe virtual-fast --board-rom old.s19 --rom auto'"});
        CHECK_MESSAGE(said.find("rom:F") == std::string::npos, said);
    }
    const Outcome unknown = on_d5("validate --board-rom odd.bin");
    CHECK(unknown.status == 1);
    CHECK(unknown.out == Containing{"holds another PROM"});
    CHECK(unknown.out == Containing{"kitrig dump F000 F7FF"});
    CHECK_MESSAGE(unknown.out.find("rom:F") == std::string::npos, unknown.out);
}

TEST_CASE_FIXTURE(Workplace, "swapped digit wires are not taken for another PROM") {
    for (const std::string command : {"validate", "keys RESET 1", "keys RS 1 --board d5"}) {
        const Outcome outcome =
            run("kitrig " + command + " --probe virtual-fast --miswire swap:PB0,PB1 2>&1");
        CHECK(outcome.status == 1);
        CHECK_MESSAGE(outcome.out.find("another PROM") == std::string::npos, outcome.out);
    }
}

TEST_CASE_FIXTURE(OtherProms, "the command that run advises leaves each scenario its own board") {
    write("a.yaml", "board: d5/tp6\nsteps:\n  - press: RS M\n");
    const std::string command = "kitrig run a.yaml d5/tp2 --probe virtual-fast --board-rom old.s19";
    CHECK(run(command).out == Containing{"run '" + command + " --rom auto'"});
    CHECK(run(command + " --rom auto").status == 0);
}

TEST_CASE_FIXTURE(OtherProms, "dump gives the checksum of a PROM only if it read that PROM") {
    const std::string checksum = run("sha256sum odd.bin").out.substr(0, 64);
    CHECK(on_d5("dump F000 F7FF -o a.bin --board-rom odd.bin").out == Containing{checksum});
    const Outcome part = on_d5("dump F000 F00F -o a.bin --board-rom odd.bin");
    CHECK(part.status == 0);
    CHECK_MESSAGE(part.out.find("SHA-256") == std::string::npos, part.out);
}

TEST_CASE_FIXTURE(OtherProms, "a recording is replayed with the PROM that it was made with") {
    REQUIRE(on_d5(std::string(telling_keys) + " --rom old.s19 --vcd new.vcd").status == 0);
    CHECK(run("kitrig replay new.vcd --board d5").status == 0);
    CHECK(run("kitrig replay new.vcd --board d5 --rom auto").status == 0);

    // kitrig 0.1.0 stated no checksum, and its default monitor was the old one.
    REQUIRE(run("sed 's/ rom=[0-9a-f]*//' new.vcd > old.vcd").status == 0);
    CHECK(run("kitrig replay old.vcd --board d5").status == 0);
    CHECK(run("kitrig replay old.vcd --board d5 --rom auto").status == 2);

    REQUIRE(on_d5("keys 1 --rom odd.bin --vcd odd.vcd").status == 0);
    const Outcome odd = run("kitrig replay odd.vcd --board d5");
    CHECK(odd.status == 2);
    CHECK(odd.err == Containing{"give its file with --rom"});
    CHECK(run("kitrig replay odd.vcd --board d5 --rom odd.bin").status == 0);
}

}  // namespace
}  // namespace kitrig::test
