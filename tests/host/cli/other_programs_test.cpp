#include <doctest/doctest.h>
#include <unistd.h>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

const std::string short_run = "kitrig keys RESET 1 --rom scan.bin --probe virtual-fast ";

TEST_CASE_FIXTURE(Workplace, "objcopy and kitrig read each other's images") {
    const Outcome outcome = run(R"sh(set -e
        for pair in srec:s19 ihex:hex; do
            kitrig rom convert scan.bin ours.${pair#*:}
            objcopy -I ${pair%:*} -O binary ours.${pair#*:} back.bin
            cmp scan.bin back.bin
            objcopy -I binary -O ${pair%:*} scan.bin theirs
            kitrig rom convert theirs back.bin
            cmp scan.bin back.bin
        done
        cat theirs | kitrig rom info /dev/stdin >info
        grep "$(sha256sum scan.bin | cut -c1-64)" info)sh");
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK(read("info") == Containing{"Intel HEX"});
    CHECK(read("info") == Containing{"RESET    FFFE -> F800\n"});
    CHECK(run("kitrig rom info scan.bin --board d5").out == Containing{"vectors\n  IRQ      FFF8"});
    CHECK(run("kitrig rom convert scan.bin scan.bin").status == 2);
}

TEST_CASE_FIXTURE(Workplace, "a recording keeps its verdict through sigrok and GTKWave") {
    int status = 0;
    SUBCASE("pass") {
        REQUIRE(run(short_run + "--vcd a.vcd").status == 0);
    }
    SUBCASE("fail") {
        status = 1;
        REQUIRE(run(short_run + "--vcd a.vcd --fault stuck:PA2=0").status == 1);
    }
    SUBCASE("no verdict") {
        status = 3;
        const std::string script = short_run + R"sh(--vcd a.vcd &&
            id=$(awk '/KITRIG_INCOMPLETE/ {print $4}' a.vcd) &&
            end=$(tail -n 1 a.vcd | tr -d '#') &&
            printf '1%s\n#%s\n' "$id" $((end + 1)) >>a.vcd)sh";
        REQUIRE(run(script).status == 0);
    }
    const Outcome converted =
        run("sigrok-cli -i a.vcd -o b.sr && sigrok-cli -i b.sr -O vcd -o c.vcd && "
            "sigrok-cli -i a.vcd -O vcd -o d.vcd && vcd2fst a.vcd e.fst && fst2vcd e.fst >e.vcd");
    INFO(converted.err);
    REQUIRE(converted.status == 0);
    for (const std::string file : {"a.vcd", "b.sr", "c.vcd", "d.vcd", "e.vcd"}) {
        const Outcome replay = run("kitrig replay --rom scan.bin " + file);
        INFO(file, replay.err);
        CHECK(replay.status == status);
        CHECK(replay.out == Containing{"The board was virtual"});
    }
}

TEST_CASE_FIXTURE(Workplace, "a failing report draws and zooms in Chromium") {
    REQUIRE(run(short_run + "--fault stuck:PA2=0 --html r.html --junit r.xml").status == 1);
    CHECK(read("r.xml") == Containing{"<failure"});
    write("used.html",
          read("r.html") + "<script>" + file_content("tests/host/cli/use_report.js") + "</script>");
    const Outcome browser = run(std::string("chromium --headless --disable-gpu ") +
                                (geteuid() == 0 ? "--no-sandbox " : "") +
                                "--disable-background-networking --user-data-dir=profile "
                                "--dump-dom used.html | grep -m 1 '<title>'");
    INFO(browser.err);
    CHECK(browser.out == Containing{"FAIL digits=true blamed=PA2 segment c in=2 "
                                    "divergence=-200,400,-200 \u00B5s wheel=320 drag=80 all=true "
                                    "links=0"});
}

}  // namespace
}  // namespace kitrig::test
