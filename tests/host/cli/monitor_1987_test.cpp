#include <doctest/doctest.h>
#include <fmt/core.h>

#include <map>
#include <vector>

#include "tests/support/contains.hpp"
#include "tests/support/outside_data.hpp"
#include "tests/support/workplace.hpp"

namespace kitrig::test {
namespace {

// The rows below the header.
std::vector<std::vector<std::string>> table_rows(const std::string& text) {
    std::vector<std::vector<std::string>> rows;
    std::istringstream lines(text.substr(text.find('\n') + 1));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream fields(line);
        rows.emplace_back();
        for (std::string field; std::getline(fields, field, '\t');) {
            rows.back().push_back(field);
        }
    }
    return rows;
}

// Links the outside data of the 6809 board into the workplace as `data`.
bool link_outside_data(const Workplace& workplace) {
    const auto folder = outside_data("enp6809");
    if (folder) {
        std::filesystem::create_symlink(std::filesystem::absolute(*folder), workplace.path("data"));
    }
    return folder.has_value();
}

TEST_CASE_FIXTURE(Workplace, "replay gives each outside capture its verdict") {
    if (!link_outside_data(*this)) {
        return;
    }
    const auto rows = table_rows(read("data/captures/expected.tsv"));
    CHECK(rows.size() >= 8);
    for (const auto& row : rows) {
        const Outcome outcome =
            run("kitrig replay --rom data/monitor-1987.bin data/captures/" + row.at(0));
        INFO(outcome.out, outcome.err);
        CHECK(outcome.status == (row.at(1) == "pass" ? 0 : 1));
    }
}

TEST_CASE_FIXTURE(Workplace, "the recordings of the first release keep their verdicts") {
    const auto folder = outside_data("released");
    if (!folder) {
        return;
    }
    std::filesystem::create_symlink(std::filesystem::absolute(*folder), path("data"));
    CHECK(run("kitrig replay data/keys.vcd").status == 0);
    CHECK(run("xz -dc data/validate-pass.vcd.xz | kitrig replay /dev/stdin").status == 0);
    CHECK(run("xz -dc data/validate-bad-ram.vcd.xz | kitrig replay /dev/stdin").status == 1);
}

TEST_CASE_FIXTURE(Workplace, "keys reproduces every row of the transcripts") {
    if (!link_outside_data(*this)) {
        return;
    }
    const auto rows = table_rows(read("data/transcripts.tsv"));
    CHECK(rows.size() >= 1459);
    std::map<std::string, std::string> keys;
    std::map<std::string, std::string> tables;
    for (const auto& row : rows) {
        keys[row.at(0)] += " " + row.at(1);
        tables[row.at(0)] += fmt::format("{}\t{}\t{}\n", row.at(1), row.at(2), row.at(3));
    }
    for (const auto& each : keys) {
        const Outcome outcome =
            run("kitrig keys --probe none --rom data/monitor-1987.bin" + each.second);
        INFO(each.first, outcome.err);
        CHECK(outcome.status == 0);
        CHECK(outcome.out == "key\tsegments\ttext\n" + tables[each.first]);
    }
}

TEST_CASE_FIXTURE(Workplace,
                  "validate passes a sound board and shows where a faulty one diverges") {
    std::vector<std::string> rom_options{""};
    if (link_outside_data(*this)) {
        rom_options.emplace_back(" --rom data/monitor-1987.bin");
    }
    for (const std::string& rom_option : rom_options) {
        const std::string validate = "kitrig validate --probe virtual-fast" + rom_option;
        INFO(validate);
        CHECK(run(validate).status == 0);
        for (const char* fault :
             {"stuck:PA2=0", "bridge:PA1,PA2", "open:KEY_5", "trace:64", "clock:0.9"}) {
            const Outcome outcome = run(validate + " --fault " + fault);
            INFO(fault);
            CHECK(outcome.status == 1);
            CHECK(outcome.out == Containing{"First divergence"});
        }
    }
}

}  // namespace
}  // namespace kitrig::test
