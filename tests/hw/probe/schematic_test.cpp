#include "tests/hw/probe/schematic.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <array>
#include <fstream>

#include "hw/probe/pins.hpp"
#include "tests/hw/probe/s_expression.hpp"

namespace kitrig::test {
namespace {

std::string at(const std::string& reference, const std::string& name) {
    return probe_schematic().pin(reference, name);
}

std::string at(const std::string& reference, const char* prefix, int number) {
    return at(reference, prefix + std::to_string(number));
}

std::string micro(pins::Pin pin) {
    std::string found = at("A1", fmt::format("P{}{}", pin.port, int{pin.bit}));
    CHECK(found == std::string("A1.") + pin.label);
    return found;
}

void check_alone_together(const std::string& pin, const std::string& other) {
    INFO(pin, " and ", other);
    CHECK(probe_schematic().net_of(pin) == Net{pin, other});
}

void check_resistor(const std::string& pin, const std::string& other, const std::string& value) {
    INFO(pin, " and ", other);
    CHECK(probe_schematic().resistor_between(pin, other) == value);
}

void check_sense_line(const std::string& header, const std::string& input) {
    check_resistor(header, input, "10k");
    check_resistor(header, at("J1", "5V"), "100k");
    // So nothing else, and no output, is on the board's line or on the input.
    CHECK(probe_schematic().net_of(header).size() == 3);
    CHECK(probe_schematic().net_of(input).size() == 2);
}

TEST_CASE("KiCad reads the same nets from the schematic") {
    std::ifstream file("tests/hw/probe/kicad-nets.net");
    const SExpression exported = read_s_expression(file);
    std::set<Net> nets;
    for (const SExpression& listed : exported["nets"].lists) {
        Net net;
        for (const SExpression* node : listed.all("node")) {
            net.insert((*node)["ref"].text() + "." + (*node)["pin"].text());
        }
        nets.insert(net);
    }
    CHECK(nets == probe_schematic().nets);
}

TEST_CASE("each sensed line reaches its pin of the table through a resistor") {
    for (int line = 0; line < 7; ++line) {
        check_sense_line(at("J1", "PA", line), micro(pins::segment_inputs[line]));
    }
    for (int line = 0; line < 8; ++line) {
        const std::string chip = line < 4 ? "U1" : "U2";
        const std::string channel = std::to_string(line % 4 + 1);
        check_sense_line(at("J1", "PB", line), at(chip, channel + "A"));
        check_sense_line(at("J3", "AUX", line), at(chip, channel + "B"));
        check_alone_together(at(chip, channel + "Y"), micro(pins::banked_inputs[line]));
        CHECK(probe_schematic().joins(at(chip, "S"), micro(pins::bank_select)));
    }
    check_resistor(at("J1", "5V"), micro(pins::board_power), "10k");
    check_resistor(at("J1", "GND"), micro(pins::board_power), "100k");
}

TEST_CASE("the control pins of the table reach the switch") {
    check_resistor(micro(pins::data), at("U3", "SER"), "1k");
    check_resistor(micro(pins::data), at("U4", "DATA"), "1k");
    check_resistor(micro(pins::shift_clock), at("U3", "SRCLK"), "1k");
    check_resistor(micro(pins::shift_latch), at("U3", "RCLK"), "1k");
    check_resistor(micro(pins::strobe), at("U4", "STROBE"), "1k");
    check_resistor(micro(pins::reset_relay), at("U5", "LED+"), "330");
    for (int bit = 0; bit < 7; ++bit) {
        check_alone_together(at("U3", std::string("Q") + "ABCDEFG"[bit]),
                             bit < 4 ? at("U4", "AX", bit) : at("U4", "AY", bit - 4));
    }
}

TEST_CASE("each contact's address closes the crosspoint between its two header pins") {
    constexpr std::array x_at_address{0, 1, 2, 3, 4, 5, 12, 13, 6, 7, 8, 9, 10, 11, 14, 15};
    for (std::uint8_t contact = 0; contact < pins::contact_count; ++contact) {
        const std::uint8_t address = pins::crosspoint_address(contact);
        if (contact < pins::reset_contact) {
            check_alone_together(at("U4", "X", x_at_address.at(address % 16)),
                                 at("J2", "RET", contact % pins::return_lines));
            check_alone_together(at("U4", "Y", address / 16),
                                 at("J2", "DRV", contact / pins::return_lines));
        } else if (contact > pins::reset_contact) {
            check_alone_together(at("U4", "X", x_at_address.at(address % 16)),
                                 at("J3", "SPARE", contact - pins::first_spare_contact));
            CHECK(probe_schematic().joins(at("U4", "Y", address / 16), at("J1", "GND")));
        }
    }
    check_alone_together(at("U5", "SW1"), at("J2", "RESET_A"));
    check_alone_together(at("U5", "SW2"), at("J2", "RESET_B"));
}

TEST_CASE("resistors hold the contacts open while the Micro drives nothing") {
    const Schematic& schematic = probe_schematic();
    check_resistor(micro(pins::enable), at("J1", "GND"), "1k");
    for (const pins::Pin pin : {pins::strobe, pins::reset_relay, pins::bank_select}) {
        check_resistor(micro(pin), at("J1", "GND"), "10k");
    }
    check_resistor(micro(pins::enable), at("Q1", "B"), "10k");
    check_resistor(micro(pins::enable), at("Q2", "B"), "10k");
    CHECK(schematic.joins(at("Q1", "C"), at("U4", "RESET")));
    check_resistor(at("Q1", "C"), at("J1", "5V"), "10k");
    CHECK(schematic.joins(at("Q2", "C"), at("U1", "~{OE}")));
    CHECK(schematic.joins(at("Q2", "C"), at("U2", "~{OE}")));
    check_resistor(at("Q2", "C"), at("A1", "5V"), "10k");
}

TEST_CASE("the switch runs from the board, the rest from USB, and only ground is shared") {
    const Schematic& schematic = probe_schematic();
    CHECK(schematic.net_of(at("A1", "5V")) ==
          Net{at("A1", "5V"), at("U1", "VCC"), at("U2", "VCC"), "R8.2", "C1.2", "C2.2"});
    for (const auto& pin :
         {at("U3", "VCC"), at("U3", "~{SRCLR}"), at("U4", "VDD"), at("U4", "CS")}) {
        CHECK_MESSAGE(schematic.joins(pin, at("J1", "5V")), pin);
    }
    for (const auto& pin : {at("A1", "GND"), at("U1", "GND"), at("U2", "GND"), at("U3", "GND"),
                            at("U3", "~{OE}"), at("U4", "VSS"), at("U4", "VEE"), at("U5", "LED-"),
                            at("Q1", "E"), at("Q2", "E"), at("J3", "GND")}) {
        CHECK_MESSAGE(schematic.joins(pin, at("J1", "GND")), pin);
    }
    CHECK_FALSE(schematic.joins(at("J1", "5V"), at("J1", "GND")));
}

}  // namespace
}  // namespace kitrig::test
