#include <doctest/doctest.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

using namespace kitrig::test;

TEST_CASE("run passes the manual's scenario on the firmware, and fails a faulty board") {
    const Workplace place;
    place.write("a.yaml", R"(name: write and read back
board: enp6809
steps:
  - press: RESET E000 M 12 GO M
  - expect: "E00012"
  - wait: 100ms
  - expect: "E000??"
)");
    const Outcome good = place.run("kitrig run a.yaml --probe virtual --vcd a.vcd");
    CHECK_MESSAGE(good.status == 0, good.out, good.err);
    CHECK(good.out == Containing{"pass   write and read back"});
    CHECK(place.run("kitrig replay a.vcd").status == 0);
    CHECK(place.run("kitrig run a.yaml --probe virtual-fast --fault ram:E000.0=1").status == 1);
    CHECK(place.run("kitrig run a.yaml d5/tp1 tp7 --probe none").status == 0);

    // Before any probe is looked for.
    place.write("b.yaml", "steps:\n  - expext: 0\n");
    const Outcome bad = place.run("kitrig run a.yaml b.yaml");
    CHECK(bad.status == 2);
    CHECK(bad.err == Containing{"b.yaml:2: unknown step 'expext' (did you mean expect?)"});
    CHECK(place.run("kitrig run a.yaml --probe none --table a.yaml").status == 2);
}

TEST_CASE("run gives a teacher a table of a folder's programs") {
    const Workplace place;
    REQUIRE(place.run("mkdir -p tp2/late").status == 0);
    place.write("tp2/late/right.asm", " ORG $10\n LDAA 0\n SUBA 1\n ASLA\n STAA 2\n SWI\n");
    REQUIRE(place.run("kitrig asm --board d5 tp2/late/right.asm -o tp2/image.s19").status == 0);
    place.write("tp2/=1+1.asm", " ORG $10\n LDAZ 0\n");
    place.write("tp2/crash.asm", " ORG $10\n FCB 2\n");
    place.write("tp2/notes.txt", "");
    for (const std::string probe : {"virtual-fast", "none"}) {
        const Outcome outcome =
            place.run("kitrig run tp2 --program tp2 --table t.csv --junit t.xml --probe " + probe);
        CHECK(outcome.status == 1);
        CHECK(outcome.out == Containing{"Passed: 2 of 4"});
        CHECK(outcome.out == Containing{"notes.txt: its ending"});
        const std::string table = place.read("t.csv");
        CHECK(table == Containing{"'=1+1.asm"});
        CHECK(table == Containing{"cannot be loaded: tp2/=1+1.asm:2: "});
        CHECK(table == Containing{"undefined opcode at 0010"});
        CHECK(table == Containing{"image.s19,pass,,virtual"});
        CHECK(table == Containing{"late/right.asm,pass,,virtual"});
        CHECK(place.read("t.xml") == Containing{"name=\"crash.asm\""});
    }
}

TEST_CASE("run takes the operator's answers from standard input") {
    const Workplace place;
    place.write("a.yaml", "steps:\n  - ask: Are the LEDs lit?\n");
    const std::string run = " | kitrig run a.yaml --probe virtual-fast";
    CHECK(place.run("printf 'what\\nY\\r\\n'" + run).status == 0);
    CHECK(place.run("echo no" + run).status == 1);
    CHECK(place.run("true" + run).status == 3);
}

TEST_CASE("keys records a scenario that run plays back") {
    const Workplace place;
    const std::string keys = "kitrig keys --board d5/tp6 SW=A5 E000 M 12 FC --probe virtual-fast ";
    REQUIRE(place.run(keys + "--record a.yaml").status == 0);
    CHECK(place.read("a.yaml") == Containing{"  - press: M\n  - expect: \"E000??\"\n"});
    CHECK(place.run("kitrig run a.yaml --probe virtual-fast --seed 5").status == 0);
    CHECK(place.run(keys + "--record b.yaml --fault open:KEY_2").status == 1);
    CHECK(place.run("test -e b.yaml").status == 1);
}
