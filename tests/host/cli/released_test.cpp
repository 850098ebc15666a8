#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/support/contains.hpp"
#include "tests/support/outside_data.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

struct OldFiles : Workplace {
    void link(const std::string& target, const std::string& name) const {
        std::filesystem::create_symlink(std::filesystem::absolute(target), path(name));
    }

    // Gives the command's standard output.
    std::string passes(const std::string& command) const {
        const Outcome outcome = run(command);
        INFO(command, "\n", outcome.out, outcome.err);
        CHECK(outcome.status == 0);
        return outcome.out;
    }

    nlohmann::json json(const std::string& name) const { return nlohmann::json::parse(read(name)); }
};

TEST_CASE_FIXTURE(OldFiles, "a profile of format 1 extends a built-in board") {
    link("tests/released", "old");
    CHECK(passes("kitrig keys SW=1 E000 M 12 --board old/slow-board.yaml --probe virtual-fast "
                 "--json keys.json") == Containing{"\tE00012\n"});
    const nlohmann::json report = json("keys.json");
    CHECK(report.at("board") == "slow-board");
    CHECK(report.at("checks").at(0).at("measurements").at(0).at("value").get<double>() ==
          doctest::Approx(1e6).epsilon(0.005));
}

TEST_CASE_FIXTURE(OldFiles, "a recording with the first release's header is judged") {
    link("tests/released", "old");
    CHECK(passes("kitrig replay old/scan.vcd --rom scan.bin") ==
          Containing{"no hardware was tested"});

    std::string rom = read("scan.bin");
    rom.at(0x102) ^= 1;  // a segment of the third digit
    write("other.bin", rom);
    CHECK(run("kitrig replay old/scan.vcd --rom other.bin").status == 1);
}

TEST_CASE_FIXTURE(OldFiles, "the files that the first release wrote or read keep working") {
    const auto folder = outside_data("released");
    const auto old_rom = outside_data("enp6809/monitor-1987.bin");
    if (!folder || !old_rom) {
        return;
    }
    link(*folder, "old");
    link(*old_rom, "1987.bin");
    passes("kitrig validate --probe virtual-fast --board old/enp6809-copy.yaml");
    passes("kitrig validate --probe virtual-fast --board old/variant.yaml");
    passes("kitrig run old/scenario.yaml --probe virtual-fast");
    passes("kitrig regress 1987.bin old/monitor.s19 --accepted old/accepted.yaml");

    write("results.db", read("old/results.db"));
    passes("kitrig history --db results.db --csv before.csv");
    CHECK(read("before.csv") == read("old/history.csv"));
    passes("kitrig accept old/plan.yaml --db results.db --probe virtual-fast --serial A4");
    passes("kitrig history --db results.db --csv after.csv");
    CHECK(read("after.csv") == Containing{read("old/history.csv") + "A4,pass,yes,"});

    passes("kitrig keys E000 M 12 GO M --probe virtual-fast --json keys.json");
    const nlohmann::json fields = json("keys.json").flatten();
    const nlohmann::json old_fields = json("old/keys.json").flatten();
    CHECK(old_fields.size() > 50);
    for (const auto& field : old_fields.items()) {
        INFO(field.key());
        CHECK(fields.contains(field.key()));
    }
}

}  // namespace
}  // namespace kitrig::test
