#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <pugixml.hpp>

#include "host/checks/scenario/dac_plot.hpp"
#include "host/checks/scenario/notes.hpp"
#include "tests/host/checks/scenario/lab/lab_bench.hpp"
#include "tests/support/contains.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

using Values = std::vector<unsigned>;

constexpr const char* copy_switches = "loop LDAA PA\n STAA PB\n BRA loop\n";
constexpr const char* echo_through_pia =
    "loop LDAA #$34\n STAA CRA\n LDAA #$3C\n STAA CRA\n"
    "wait TST CRA\n BPL wait\n LDAA PA\n STAA PB\n BRA loop\n";
constexpr const char* echo_through_bus =
    "loop STAA $CF00\nwait LDAA $CF01\n BPL wait\n LDAA $CF00\n STAA $CF02\n STAA $CF03\n"
    " BRA loop\n";

// On several seeds, and once with the firmware.
void check_values(const Reference& reference, const std::string& keys, const Values& wanted) {
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
        CAPTURE(seed);
        const LabRun run(reference, keys, {.seed = seed, .runs_firmware = seed == 1});
        INFO(run.check.detail);
        REQUIRE(run.check.verdict == Verdict::pass);
        CHECK(run.last_values(static_cast<long>(wanted.size())) == wanted);
    }
}

}  // namespace

TEST_CASE("LEDs follow switches") {
    check_values(with_program(images::load_reference("d5/tp6"), copy_switches),
                 launched("SW=A5 sw7=0 SW=FF"), {0xFF, 0xA5, 0x25, 0xFF});
}

TEST_CASE("Any stuck line of the user PIA fails") {
    const Reference reference = with_program(images::load_reference("d5/tp6"), copy_switches);
    const std::string keys = launched("SW=55 SW=AA");
    for (int line = 0; line < 16; ++line) {
        const std::string fault =
            fmt::format("stuck:UP{}{}={}", "AB"[line / 8], line % 8, line / 2 % 2);
        CAPTURE(fault);
        const LabRun run(reference, keys, {.fault = fault, .runs_firmware = line == 10});
        CHECK(run.check.verdict == Verdict::fail);
        CHECK(run.check.detail == Containing{fmt::format("AUX{}", line % 8)});
    }
}

TEST_CASE("Buttons interrupt through CA1, and stop a program through NMI") {
    const std::string count_presses =
        " LDX #count\n STX $E43C\n LDAA PA\n LDAA #5\n STAA CRA\n CLI\nidle WAI\n BRA idle\n"
        "count LDAA PA\n INC PB\n RTI\n";
    check_values(with_program(images::load_reference("d5/tp7"), count_presses),
                 launched("UCA1 UCB1 uca1 NMI UCA1"), {0, 1, 1, 2, 2, 2});
}

TEST_CASE("A LED on CB2 gets an auxiliary line of its own") {
    const Reference reference = images::load_reference("d5/tp6-blink");
    CHECK(reference.judged_aux_lines == 1U << emu::first_aux_line);
    check_values(reference, "E483 M 34 EX E483 M 3C", {1});
    check_values(reference, "E483 M 34", {0});
}

TEST_CASE("The ADC's input comes out of the DAC") {
    const std::string inputs = "ADC=2.5V ADC=1V adc=C3 ADC=5V";
    const Values codes{0x00, 0x80, 0x33, 0xC3, 0xFF};
    check_values(with_program(images::load_reference("d5/tp8"), echo_through_pia), launched(inputs),
                 codes);
    check_values(with_program(images::load_reference("d5/tp9"), echo_through_bus), launched(inputs),
                 codes);
}

TEST_CASE("The bus DAC holds its output until the transfer") {
    check_values(with_program(images::load_reference("d5/tp9"),
                              " LDAA #$C0\n STAA $CF02\n STAA $CF03\n CLR $CF02\n SWI\n"),
                 launched(""), {0xC0});
}

TEST_CASE("A sine comes out at its frequency, and is plotted") {
    const Reference reference = reference_from(
        "extends: d5/tp9\nequipment:\n"
        "  - {device: adc0804, address: CF00, input: sine 1 V 4 V 50 Hz}\n"
        "  - {device: dac0830, address: CF02}\n");
    const LabRun run(with_program(reference, echo_through_bus), launched("+200ms"), {});
    INFO(run.check.detail);
    REQUIRE(run.check.verdict == Verdict::pass);
    const scenario::LabLog::Channel& dac = run.log.channels().at(0);
    const auto& changes = dac.values.changes;
    REQUIRE(changes.size() > 500);
    // The board's clock is up to 0.5 % off.
    for (std::size_t index = 1; changes[index].seconds < changes[1].seconds + 0.02; ++index) {
        const double angle = 2 * 3.14159265 * 50 * (changes[index].seconds - changes[1].seconds);
        CHECK(std::abs(changes[index].level - (2.5 + 1.5 * std::sin(angle)) * 256 / 5) < 3.5);
    }
    CHECK(dac.indicator.volts(0x00) == -5);
    CHECK(dac.indicator.volts(0xC0) == 2.5);
    pugi::xml_document plot;
    REQUIRE(plot.load_string(scenario::dac_plot(dac, true).c_str()));
    const std::string curve = plot.select_node("//path[@id='curve']/@d").attribute().value();
    CHECK(curve == Containing{"V103.8"});  // code CD, the top of the wave
}

TEST_CASE("A real board that leaves the reference over its ADC gets no verdict") {
    Reference reference = with_program(images::load_reference("d5/tp9"), echo_through_bus);
    const LabRun run(reference, launched("ADC=80 +100ms"), {});
    for (const bool is_real : {false, true}) {
        reference.faces_real_board = is_real;
        lockstep::Lockstep lockstep(reference, std::chrono::microseconds(4));
        for (Sample sample : run.samples) {
            sample.lines |= (sample.lines >> 23 & 1) << 16;  // reads 81 for 80
            lockstep.feed(sample);
        }
        CHECK(lockstep.finish().verdict == (is_real ? Verdict::error : Verdict::fail));
    }
}

TEST_CASE("The speaker's notes are measured") {
    // A period is 28 + 12 n cycles: A4 for n = 166, then E5 for n = 110 at a lower volume.
    const std::string tune =
        " LDAA #$7F\n STAA 1\n LDAA #166\n BSR note\n LDAA #7\n STAA 1\n LDAA #110\n BSR note\n"
        " SWI\nnote STAA 0\n LDX #60\n"
        "wave LDAA 1\n STAA PB\n LDAB 0\nhigh DECB\n BNE high\n"
        " CLR PB\n LDAB 0\nlow DECB\n BNE low\n DEX\n BNE wave\n RTS\n";
    const LabRun run(with_program(images::load_reference("d5/music"), tune), launched("+300ms"),
                     {.runs_firmware = true});
    CHECK(run.check.verdict == Verdict::pass);
    const std::vector<scenario::Note> notes =
        scenario::measure_notes(scenario::speaker_drive(run.log.channels().at(0)));
    REQUIRE(notes.size() == 2);
    CHECK(notes[0].name() == "A4");
    CHECK(notes[0].hertz == doctest::Approx(894886.25 / (28 + 12 * 166)).epsilon(0.006));
    CHECK(notes[0].volume == 1);
    CHECK(notes[1].name() == "E5");
    CHECK(notes[1].seconds == doctest::Approx(60 / notes[1].hertz).epsilon(0.02));
    CHECK(notes[1].volume == doctest::Approx(3.0 / 7));
}
