#include <doctest/doctest.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

using namespace kitrig::test;

TEST_CASE("A D5 loads and verifies a WAV, and what it punches comes back") {
    const Workplace place;
    place.write("a.bin", "\x12\x34\xAB");
    REQUIRE(
        place.run("kitrig cassette encode a.bin --address E100 --leader 0.5s -o a.wav").status ==
        0);
    const std::string keys = "kitrig keys --board d5 --probe virtual-fast ";
    const Outcome loaded = place.run(keys + "--tape a.wav FS PL +1.5s FS RD +1.5s E102 M");
    CHECK_MESSAGE(loaded.status == 0, loaded.err);
    CHECK(loaded.out == Containing{"\tE102Ab\n"});
    const Outcome differs = place.run(keys + "--tape a.wav E100 M 13 EX FS RD +1.5s --json v.json");
    CHECK(differs.status == 0);
    CHECK(place.read("v.json") == Containing{"71 77 06 38 53 53"});

    const std::string punch = keys + "--tape a.wav FS PL +1.5s PL E100 GO E102 GO ";
    REQUIRE(place.run(punch + "+32s --punch b.wav --vcd b.vcd").status == 0);
    CHECK(place.run("kitrig cassette decode b.wav -o b.bin").out ==
          Containing{"E100-E102, 3 bytes"});
    CHECK(place.read("b.bin") == place.read("a.bin"));
    CHECK(place.run("kitrig replay b.vcd --board d5 --tape a.wav --punch c.bin").status == 0);
    CHECK(place.read("c.bin") == place.read("a.bin"));

    const Outcome cut_short = place.run(punch + "+2s --punch c.bin");
    CHECK(cut_short.status == 3);
    CHECK(cut_short.err == Containing{"no record follows"});
    CHECK(place.read("c.bin") == place.read("a.bin"));
}

TEST_CASE("Auxiliary lines and spare contacts are judged live and in replay") {
    const Workplace place;
    // Copies port A to port B.
    const std::string keys =
        "kitrig keys --board d5/tp6 --probe virtual E482 M FF GO 04 M M 04 EX "
        "0 M B6 GO E4 GO 80 GO B7 GO E4 GO 82 GO 20 GO F8 EX 0 GO SW=A5 ";
    const Outcome live = place.run(keys + "--vcd good.vcd --csv live.csv");
    CHECK_MESSAGE(live.status == 0, live.err);
    CHECK(live.err == Containing{"LED at the end: A5 (10100101)"});
    CHECK(place.read("live.csv") == Containing{",LED,165,\n"});
    CHECK(place.run("kitrig replay good.vcd --board d5/tp6 --csv again.csv").status == 0);
    CHECK(place.read("again.csv") == Containing{",LED,165,\n"});

    CHECK(place.run(keys + "--fault stuck:UPA3=1 --vcd bad.vcd").status == 1);
    const Outcome replayed = place.run("kitrig replay bad.vcd --board d5/tp6");
    CHECK(replayed.status == 1);
    CHECK(replayed.out == Containing{"AUX3"});

    REQUIRE(place.run("kitrig keys 1 --board d5 --probe none --vcd bare.vcd").status == 0);
    CHECK(place.run("kitrig replay bare.vcd --board d5/tp6").err ==
          Containing{"no wire is named AUX0"});
}

TEST_CASE("The DAC and the speaker are saved to files") {
    const Workplace place;
    // Toggles port B every 1,016 cycles.
    const std::string keys =
        "kitrig keys --probe none E482 M FF GO 04 EX "
        "0 M 73 GO E4 GO 82 GO C6 GO A7 GO 5A GO 26 GO FD GO 20 GO F6 EX 0 GO +0.2s ";
    CHECK(place.run(keys + "--board d5/plotter --plot a.svg --csv a.csv").status == 0);
    CHECK(place.read("a.csv") == Containing{",DAC,255,4.9609\n"});
    CHECK(place.read("a.svg") == Containing{"on a virtual board"});
    CHECK(place.run(keys + "--board d5/music --sound a.wav --notes n.csv").err ==
          Containing{"A4 (441 Hz)"});
    CHECK(place.read("a.wav").starts_with("RIFF"));
    CHECK(place.read("n.csv") == Containing{",A4,"});
    CHECK(place.run(keys + "--board d5 --plot b.svg").err == Containing{"d5 has no DAC"});
}
