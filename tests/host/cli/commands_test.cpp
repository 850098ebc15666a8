#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "tests/support/contains.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

const std::string keys_on_model = "kitrig keys RESET 1 --rom scan.bin --probe virtual-fast ";

TEST_CASE_FIXTURE(Workplace, "keys prints only its table on standard output, with every probe") {
    for (const std::string probe : {"none", "none --no-skip", "virtual-fast", "virtual"}) {
        const Outcome outcome = run("kitrig keys reset +10ms a --rom scan.bin --probe " + probe);
        INFO(probe, outcome.err);
        CHECK(outcome.status == 0);
        CHECK(outcome.out ==
              "key\tsegments\ttext\n"
              "RESET\t3F 06 5B 4F 66 6D\t012345\n"
              "A\t3F 06 5B 4F 66 6D\t012345\n");
        CHECK(outcome.err == Containing{"The board was virtual"});
        CHECK(outcome.err.find_first_of("\x1B\r") == std::string::npos);
    }
}

TEST_CASE_FIXTURE(Workplace, "a recording replays to the verdict of its run") {
    CHECK(run(keys_on_model + "--vcd good.vcd").status == 0);
    CHECK(run("cat good.vcd | kitrig replay /dev/stdin --rom scan.bin --json good.json").status ==
          0);
    CHECK(read("good.json") == Containing{R"("virtual": true)"});

    CHECK(run(keys_on_model + "--fault stuck:PA2=0 --vcd bad.vcd --json bad.json").status == 1);
    CHECK(read("bad.json") == Containing{R"("verdict": "fail")"});
    const Outcome replay = run("kitrig replay bad.vcd --rom scan.bin");
    CHECK(replay.status == 1);
    CHECK(replay.out == Containing{"First divergence"});

    CHECK(run("echo '#1' >>bad.vcd; kitrig replay bad.vcd --rom scan.bin").status == 2);
}

TEST_CASE_FIXTURE(Workplace, "a board with another crystal passes only with --clock") {
    const Outcome slow = run(keys_on_model + "--fault clock:0.9 --vcd slow.vcd");
    CHECK(slow.status == 1);
    CHECK(slow.err == Containing{"--clock"});
    CHECK(slow.err.find("The reference was at") == std::string::npos);
    CHECK(run(keys_on_model + "--clock 1.8MHz --vcd slow.vcd").status == 0);
    CHECK(run("kitrig replay slow.vcd --rom scan.bin").status == 1);
    CHECK(run("kitrig replay slow.vcd --rom scan.bin --clock 1.8MHz").status == 0);
}

TEST_CASE_FIXTURE(Workplace, "Ctrl-C gives no verdict, and keeps the partial reports") {
    const Outcome outcome =
        run("mkfifo rows; kitrig keys RESET +100000s --rom scan.bin --probe virtual-fast "
            "--json part.json --vcd part.vcd >rows & "
            "{ read -r header; read -r row; kill -INT $!; cat; } <rows; wait $!");
    CHECK(outcome.status == 3);
    CHECK(outcome.err == Containing{"interrupted"});
    CHECK(read("part.json") == Containing{R"("verdict": "error")"});
    CHECK(read("part.json") == Containing{R"("label": "RESET")"});
    CHECK(run("kitrig replay part.vcd --rom scan.bin").status == 3);
}

TEST_CASE_FIXTURE(Workplace, "a terminal gets progress, and colour unless NO_COLOR is set") {
    REQUIRE(run(keys_on_model + "--vcd run.vcd").status == 0);
    const std::string on_terminal =
        " TERM=xterm script -qec 'kitrig replay run.vcd --rom scan.bin' /dev/null";
    const std::string shown = run("NO_COLOR=" + on_terminal).out;
    CHECK(shown == Containing{"%  run.vcd"});
    CHECK(shown == Containing{"\x1B[1;32mPASS"});
    CHECK(run("NO_COLOR=1" + on_terminal).out == Containing{"\nPASS"});
}

TEST_CASE_FIXTURE(Workplace, "a port with no probe gives no verdict") {
    const Outcome outcome =
        run("kitrig validate --rom scan.bin --probe serial:./absent --json r.json");
    CHECK(outcome.status == 3);
    CHECK(outcome.err == Containing{"absent"});
    CHECK(read("r.json") == Containing{R"("verdict": "error")"});
}

TEST_CASE_FIXTURE(Workplace,
                  "bad usage or input gets status 2 and one message, and loses nothing") {
    write("short.bin", "abc");
    write("board.yaml", "format: 1\nname: [\n");
    write("old.json", "old");
    const std::string rom = read("scan.bin");
    const std::string keys = "keys 1 --rom scan.bin --probe virtual-fast ";
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"", "give a command"},
        {"valdate", "did you mean validate?"},
        {"replay --rom scan.bin", "CAPTURE is required"},
        {"replay gone.vcd --rom scan.bin --json old.json", "gone.vcd: "},
        {"replay short.bin --rom scan.bin", "short.bin:1: "},
        {"keys 1 --probe none --rom gone.bin", "gone.bin: "},
        {"keys 1 --probe none --rom short.bin", "short.bin"},
        {"keys 1 --rom scan.bin --probe virtaul", "did you mean virtual?"},
        {"keys 1 --rom scan.bin --probe none --fault stuck:PA2=0", "only for a virtual board"},
        {keys + "MOEV --json old.json", "did you mean MOVE?"},
        {keys + "--jsno r.json", "did you mean --json?"},
        {keys + "--board board.yaml", "board.yaml:"},
        {keys + "--clock 2", "--clock: "},
        {keys + "--seed x", "--seed: "},
        {keys + "--seed 18446744073709551616", "is not a whole number from 0 up"},
        {keys + "--adc 3", "--adc: '3' is not a voltage"},
        {"dump E000 10000 -o a.bin --probe none", "TO: '10000' is not a hexadecimal address"},
        {"disasm scan.bin --entry F800 --entry G", "--entry: 'G' is not a hexadecimal address"},
        {"cassette encode scan.bin -o a.wav --rate 7999",
         "--rate: '7999' is not a whole number from 8000 to 192000"},
        {"cassette encode scan.bin -o a.wav --leader 61s",
         "--leader: '61s' is not a time from 0.3s to 60s"},
        {"cassette encode scan.bin -o a.wav --bits 12", "--bits: '12' is not 8 or 16"},
        {"faults list --shard 3/2", "--shard: '3/2' is not a share"},
        {"faults list --shard 2", "--shard: '2' is not a share"},
        {"history --since 31.1.2026", "--since: '31.1.2026' is not a date"},
        {keys + "--fault stuck:PZ2=0", "'PZ2' is not a line"},
        {keys + "--json gone/r.json", "its folder does not exist"},
        {keys + "--vcd ./scan.bin", "would overwrite it"}};
    for (const auto& each : cases) {
        const Outcome outcome = run("kitrig " + each.first);
        INFO(each.first);
        CHECK(outcome.status == 2);
        CHECK(outcome.out.empty());
        CHECK(outcome.err == Containing{each.second});
        CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1);
    }
    CHECK(read("old.json") == "old");
    CHECK(read("scan.bin") == rom);
}

TEST_CASE_FIXTURE(Workplace, "help lists the commands and their options") {
    const Outcome outcome =
        run("kitrig --help && kitrig keys --help && kitrig keys --seed x --help");
    CHECK(outcome.status == 0);
    CHECK(outcome.out == Containing{"replay"});
    CHECK(outcome.out == Containing{"--fault ID"});
}

TEST_CASE_FIXTURE(
    Workplace, "a recording of validate replays to its verdict, though no digit shows the fault") {
    CHECK(run("kitrig validate --probe virtual-fast --vcd good.vcd").status == 0);
    CHECK(run("kitrig replay good.vcd").status == 0);
    CHECK(run("head -n 100000 good.vcd >cut.vcd && kitrig replay cut.vcd").status == 3);
    CHECK(run("kitrig replay good.vcd --loopback").status == 3);
    for (const std::string fault : {"ram:E456.7=0", "rom:FFF0.3", "stuck:PA2=0"}) {
        CHECK(run("kitrig validate --probe virtual-fast --vcd bad.vcd --fault " + fault).status ==
              1);
        const Outcome replayed = run("kitrig replay bad.vcd");
        CHECK(replayed.status == 1);
        CHECK(replayed.out.find("likeliest first:\n  " + fault) != std::string::npos);
    }
}

TEST_CASE_FIXTURE(Workplace, "a dead board fails in a recording of kitrig 0.1.0, which is short") {
    REQUIRE(run("kitrig keys RESET --probe virtual-fast --fault dead:CPU --vcd a.vcd").status == 1);
    CHECK(run("kitrig replay a.vcd").status == 1);
    const Outcome cut = run("sed '$s/.*/#260000/' a.vcd >cut.vcd && kitrig replay cut.vcd");
    CHECK(cut.status == 3);
    CHECK(cut.err == Containing{"record again for longer"});
    // That version stated no checksum.
    CHECK(run("sed 's/ rom=[0-9a-f]*//' cut.vcd >old.vcd && kitrig replay old.vcd").status == 1);
    // A real board may have been about to start.
    CHECK(run("sed 's/virtual=yes/virtual=no/; s/KITRIG_VIRTUAL/OTHER/' old.vcd >real.vcd && "
              "kitrig replay real.vcd")
              .status == 3);
}

}  // namespace
}  // namespace kitrig::test
