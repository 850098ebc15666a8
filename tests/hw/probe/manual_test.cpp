#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <iterator>

#include "host/checks/doctor/wiring_report.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/hw/probe/schematic.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

using Row = std::vector<std::string>;

// The rows of the table in docs/probe.md whose heading begins like this.
std::vector<Row> manual_table(const std::string& heading) {
    const std::string page = file_content("docs/probe.md");
    std::istringstream lines(page.substr(page.find(heading)));
    std::vector<Row> rows;
    std::string line;
    std::getline(std::getline(lines, line), line);
    while (std::getline(lines, line) && !line.empty()) {
        std::istringstream cells(line.substr(1));
        Row& row = rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, '|');) {
            row.push_back(cell.substr(1, cell.size() - 2));
        }
    }
    return rows;
}

std::vector<std::string> words_in(const std::string& text) {
    std::istringstream words(text);
    return {std::istream_iterator<std::string>(words), {}};
}

TEST_CASE("the parts list is the schematic's") {
    std::map<std::string, std::string> listed;
    for (const Row& row : manual_table("| References | Value")) {
        for (const std::string& reference : words_in(row.at(0))) {
            listed[reference] += row.at(1) + row.at(3);
        }
    }
    CHECK(listed.size() == probe_schematic().parts.size());
    for (const auto& part : probe_schematic().parts) {
        CHECK(listed[part.first] == part.second.value + part.second.makers_number);
    }
}

TEST_CASE("the hook-up tables and doctor give the schematic's header pins") {
    const Schematic& schematic = probe_schematic();
    std::map<std::string, std::string> listed;
    for (const Row& row : manual_table("| Wire | J1")) {
        CHECK(schematic.pin("J1", row.at(0)) == "J1." + row.at(1));
        listed[row.at(0)] = "J1 pin " + row.at(1);
    }
    for (const Row& row : manual_table("| Wire | J2")) {
        CHECK(schematic.pin("J2", row.at(0)) == "J2." + row.at(1));
        CHECK(schematic.joins("J2." + row.at(1), "U4." + row.at(2)));
        listed[row.at(0)] = "J2 pin " + row.at(1);
    }
    listed["RESET"] = "J2 pins " + schematic.pin("J2", "RESET_A").substr(3) + " and " +
                      schematic.pin("J2", "RESET_B").substr(3);
    for (sim::Wire wire = 0; wire < sim::wire_count; ++wire) {
        CHECK(listed[sim::wire_name(wire)] == doctor::header_pin(wire));
    }

    const std::vector<Row> aux = manual_table("| Wire | J3");
    const auto number = [&](const char* name) { return schematic.pin("J3", name).substr(3); };
    CHECK(aux.at(1).at(1) == number("AUX0") + "-" + number("AUX7"));
    CHECK(aux.at(2).at(1) == number("SPARE0") + "-" + number("SPARE11"));
    for (int line = 0; line < 20; ++line) {
        CHECK(schematic.parts.at("J3").pin_names.at(std::to_string(2 + line)) ==
              (line < 8 ? fmt::format("AUX{}", line) : fmt::format("SPARE{}", line - 8)));
    }
}

TEST_CASE("the hook-up tables and drawings agree with both profiles") {
    const std::vector<Row> sense = manual_table("| Wire | J1");
    const std::vector<Row> keypad = manual_table("| Wire | J2");
    std::size_t column = 3;
    for (const char* board : {"enp6809", "d5"}) {
        const Profile profile = profiles::load_profile(board);
        const std::string drawing = file_content(fmt::format("docs/images/hookup-{}.svg", board));
        for (const emu::Key& key : profile.keys) {
            if (key.contact != emu::reset_contact) {
                const int drive = key.contact / emu::matrix_return_lines;
                const int line = key.contact % emu::matrix_return_lines;
                CHECK(words_in(keypad.at(drive).at(column)).at(line) == key.name);
                CHECK(words_in(keypad.at(emu::matrix_drive_lines + line).at(column)).at(drive) ==
                      key.name);
                CHECK(drawing ==
                      Containing{fmt::format("DRV{}-RET{}\">{}<", drive, line, key.name)});
            }
        }
        // Line 7 has no row, and ground has the first.
        for (int segment = 0; segment < 7; ++segment) {
            CHECK(sense.at(1 + profile.display.segment_lines.at(segment)).at(3) ==
                  fmt::format("Segment {}", "abcdefg"[segment]));
        }
        int digit = 0;
        for (const int line : profile.display.digit_lines) {
            CHECK(sense.at(line).at(3) == fmt::format("Digit {} from the left", ++digit));
        }
        ++column;
    }
}

TEST_CASE("the decks use the schematic's resistors") {
    int resistors = 0;
    for (const std::string& word : words_in(file_content("hw/probe/spice/parts.inc"))) {
        const std::size_t equals = word.find('=');
        if (word.size() > 2 && word[0] == 'R' && word.find_first_of("0123456789") < equals &&
            equals != std::string::npos) {
            const std::string value = probe_schematic().parts.at(word.substr(0, equals)).value;
            CHECK(words_in(value).back() == word.substr(equals + 1));
            ++resistors;
        }
    }
    CHECK(resistors == 12);
}

TEST_CASE("ngspice gives the manual's figures, and they keep their limits") {
    const ScratchFolder folder;
    const std::vector<Row> rows = manual_table("| Deck | Name");
    CHECK(rows.size() == 20);
    for (const Row& row : rows) {
        INFO(row.at(1));
        const std::string log = folder.path(row.at(0));
        if (!std::filesystem::exists(log)) {
            const std::string command =
                fmt::format("cd hw/probe/spice && ngspice -b {}.cir >'{}' 2>&1", row.at(0), log);
            REQUIRE(std::system(command.c_str()) == 0);
        }
        const std::string output = file_content(log);
        REQUIRE(output == Containing{"\n" + row.at(1) + " "});
        const std::size_t line = output.find("\n" + row.at(1) + " ");
        const double result = std::stod(output.substr(output.find('=', line) + 1));
        CHECK(std::abs(result - std::stod(row.at(3))) <= 0.005);
        const std::vector<std::string> limit = words_in(row.at(4));
        CHECK((result <= std::stod(limit.at(1))) == (limit.at(0) == "≤"));
    }
}

}  // namespace
}  // namespace kitrig::test
