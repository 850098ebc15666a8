#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "host/base/errors.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/edited_profile.hpp"

using namespace kitrig;
using test::edited_profile;

namespace {

// The error must stand on the line where `place` first occurs, by default the new text.
void check_refused(const std::string& old_text, const std::string& new_text,
                   const std::string& cause, const std::string& place = "") {
    const std::string text = edited_profile({{old_text, new_text}});
    const auto at = text.begin() + text.find(place.empty() ? new_text : place);
    const auto start = fmt::format("my.yaml:{}: {}", 1 + std::count(text.begin(), at, '\n'), cause);
    CHECK_THROWS_WITH_AS(profiles::parse_profile(text, "my.yaml"), doctest::Contains(start.c_str()),
                         InputError);
}

}  // namespace

TEST_CASE("The built-in 6809 board") {
    const Profile profile = profiles::load_profile("enp6809");
    CHECK(profile.clock_hz == 2e6);
    CHECK(profile.monitor_rom.first == 0xF800);
    CHECK(profile.monitor_rom.size == 2048);
    CHECK(profile.ram_size() == 2048);
    CHECK(profile.keys.size() == 25);
    CHECK(profile.find_key("9")->contact == emu::matrix_contact(1, 2));
    CHECK(profile.find_key("p/b")->contact == emu::matrix_contact(5, 0));
    CHECK(profile.find_key("RESET")->contact == emu::reset_contact);
    CHECK(profile.display.digit_lines == std::vector{13, 12, 11, 10, 9, 8});
    CHECK(profile.reset_timing.release_delay == std::chrono::seconds(1));
}

TEST_CASE("Every built-in board loads under its own name, by name, path and folder") {
    REQUIRE_FALSE(builtin_boards().empty());
    for (const std::string& name : builtin_boards()) {
        CHECK(profiles::load_profile(name).name == name);
        CHECK(profiles::load_profile("hw/boards/" + name).name == name);
        CHECK(profiles::load_profile("hw/boards/" + name + "/profile.yaml").name == name);
    }
    CHECK_THROWS_WITH_AS(profiles::load_profile("enp6808"),
                         doctest::Contains("did you mean enp6809?"), InputError);
    CHECK_FALSE(builtin_file("boards/enp6809"));
}

TEST_CASE("A keypad may have gaps, and its reset key always answers to RESET") {
    const std::string text =
        edited_profile({{"[RD, M,", "[~, M,"}, {"reset_key: RESET", "reset_key: RS"}});
    const Profile profile =
        profiles::parse_profile(text.substr(0, text.find("\nmonitor:")), "my.yaml");
    CHECK(profile.find_key("RD") == nullptr);
    CHECK(profile.find_key("M")->contact == emu::matrix_contact(4, 1));
    CHECK(profile.find_key("reset")->name == "RS");
}

TEST_CASE("A broken profile gives the file, the line and the cause") {
    check_refused("format: 1", "format: 3", "format 3 needs a newer kitrig");
    check_refused("clock: 2", "clok: 2", "unknown field 'clok' (did you mean clock?)");
    check_refused("2 MHz", "fast", "'clock' must be a frequency");
    check_refused("2 MHz", "2.0", "'clock' must be from 10 kHz");
    check_refused("cpu: 6809", "cpu: Z80", "'cpu' must be");
    check_refused("", "name: again", "'name' is given twice");
    check_refused("  lit: high\n", "", "'display' lacks the field 'lit'", "display:");
    check_refused("lit: high", "lit:", "'lit' must be one of low, high, not empty");
    check_refused("gap: 64500", "gap: 0", "'gap' must be a whole number from 1");
    check_refused("3 ms", "3000", "'press_delay' must be a time with its unit");
}

TEST_CASE("A memory map that cannot be built is refused") {
    check_refused("E000-E7FF", "E000..E7FF", "'E000..E7FF' is not a range");
    check_refused("E000-E7FF", "E000-1E7FF", "'E000-1E7FF' is not a range");
    check_refused("E000-E7FF", "E7FF-E000", "the range 'E7FF-E000' ends before it starts");
    check_refused("F000-F7FF", "E7FF-E8FF", "'spare socket' (SOCKET_E7FF) overlaps 'RAM' at E7FF");
    check_refused("F800-FFFF", "F800-FFFF, ignores: [A11]",
                  "'PROM' overlaps 'spare socket' (SOCKET_F000)");
    check_refused("[E780-E7FF]", "[E780-E800]", "'work_ram' has E800, which is not in the board's");
    check_refused("E7FF}", "E7FF, ignores: [A10]}", "A10 cannot be ignored");
    check_refused("EFF4-EFF7", "EFF4-EFF6", "the user PIA takes 4 addresses");
    check_refused("user_pia, range: EFF4", "system_pia, range: EFF4", "a board has only one");
    check_refused("F800-FFFF", "F800-FBFF", "the monitor, or a mirror of it, must", "memory:");
    check_refused("device: ram", "device: empty_socket", "'memory' has no ram", "memory:");
    check_refused("device: acia", "device: ram", "'serial' needs an acia", "serial:");
}

TEST_CASE("Wiring that cannot be built is refused") {
    check_refused("PA5, PA6", "PA5, PA7", "'segments' must be one of PA0, PA1");
    check_refused("PA5, PA6]", "PA5]", "'segments' must have 7 entries, not 6");
    check_refused("output: CB2", "output: CB1", "CB1 is already used on line");
    check_refused("MOVE, FU", "MOVE, go", "there is already a key called 'go'");
    check_refused("MOVE, FU", "MOVE, F U", "the key name 'F U' must be");
    check_refused("PB5: [PB", "PB6: [PB", "unknown field 'PB6'");
    check_refused("", "aux: {spare_contacts: [PA0]}", "'spare_contacts' takes CA1, UPA0-UPA7");
}

TEST_CASE("Exercises are optional, keep their order, and are one text or a list") {
    std::string text = edited_profile();
    text.erase(text.find("exercises:"));
    CHECK(profiles::parse_profile(text, "my.yaml").exercises.empty());
    text += "exercises:\n  Two: 0123 +1s\n  One: [E000 M, 00]\n";
    const auto exercises = profiles::parse_profile(text, "my.yaml").exercises;
    REQUIRE(exercises.size() == 2);
    CHECK(exercises[0].name == "Two");
    CHECK(exercises[0].keys == "0123 +1s");
    CHECK(exercises[1].keys == "E000 M 00");
}

TEST_CASE("An exercise that cannot be typed is refused") {
    check_refused("FU 9", "FUN 9", "unknown key 'FUN'");
    check_refused("FU 9", "FU +9", "bad wait '+9'");
    check_refused("", "  Idle: []", "the exercise 'Idle' has no keys");
}

TEST_CASE("A damaged profile loads or gives an InputError, and nothing else") {
    const std::string intact = edited_profile();
    const std::string slips = " \t\n:,-[]{}&*#'\"09AF";
    std::mt19937 random(1);
    int refused = 0;
    for (int round = 0; round < 300; ++round) {
        std::string text = intact;
        text.replace(random() % text.size(), random() % 4, 1, slips[random() % slips.size()]);
        try {
            profiles::parse_profile(text, "my.yaml");
        } catch (const InputError& error) {
            CHECK(std::string(error.what()).starts_with("my.yaml:"));
            ++refused;
        }
    }
    CHECK(refused > 50);
}
