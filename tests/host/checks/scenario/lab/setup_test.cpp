#include <doctest/doctest.h>

#include "tests/host/checks/scenario/lab/lab_bench.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

void check_says(const std::string& message, const std::string& wanted) {
    CHECK(message == Containing{wanted});
}

void check_equipment_refused(const std::string& items, const std::string& cause) {
    check_says(input_error([&] {
                   profiles::parse_profile("extends: d5\nequipment: [" + items + "]", "lab");
               }),
               "lab:2: " + cause);
}

}  // namespace

TEST_CASE("A profile extends another, and keeps its monitor") {
    const ScratchFolder folder;
    folder.write("strapped.yaml", "extends: d5\nname: mine\ninterrupts: {user_pia_a: NMI}\n");
    const Reference lab = images::load_reference(folder.write(
        "lab.yaml", "extends: strapped.yaml\nequipment: [{device: leds, pins: UPA, lit: low}]\n"));
    CHECK(lab.rom == images::load_reference("d5").rom);
    CHECK(lab.profile->name == "mine");
    const emu::Circuit& circuit = lab.profile->circuit;
    const emu::Part& pia = *circuit.readable_pin(circuit.find_net("UPA0").value()).value().part;
    CHECK(circuit.name_of(pia.nets[emu::Mc6821Chip::irqa]) == "NMI");
    CHECK(circuit.name_of(pia.nets[emu::Mc6821Chip::irqb]) == "IRQ");
    CHECK(lab.judged_aux_lines == emu::aux_lines);
    CHECK(lab.profile->lab.indicators.at(0).value(0xF00000) == 0x0F);

    check_says(
        input_error([&] { profiles::load_profile(folder.write("a.yaml", "extends: a.yaml")); }),
        "a.yaml:1: the profiles extend each other in a circle");
    check_says(
        input_error([&] { profiles::load_profile(folder.write("b.yaml", "\nextends: d6")); }),
        "b.yaml:2: cannot extend d6: no such file");
}

TEST_CASE("Equipment works on the 6809 board too") {
    const Reference reference =
        reference_from("extends: enp6809\nequipment: [{device: leds, pins: UPB}]\n");
    const LabRun run(reference, "EFF6 M 0F", {});
    CHECK(run.check.verdict == Verdict::pass);
    CHECK(run.values.back() == 0xF0);
}

TEST_CASE("Equipment that a probe cannot work is refused") {
    check_equipment_refused(
        "{device: switches, pins: UPA}, {device: switches, name: B_, pins: UPB}",
        "this makes 16 spare contacts, and a probe has 12");
    check_equipment_refused("{device: leds, pins: UPA}, {device: dac0830, port: UPB}",
                            "the probe cannot see this output");
    check_equipment_refused("{device: switches, pins: UPA}, {device: button, pin: UPA3}",
                            "UPA3 is already used");
    check_equipment_refused("{device: dac0830, address: E000}",
                            "'DAC' overlaps 'user RAM' (RAM_E000)");
    check_equipment_refused("{device: button, name: GO, pin: NMI}", "there is already a key");
    check_equipment_refused("{device: button, name: CA1, pin: UCA1}", "the button 'CA1' would be");
    check_equipment_refused("{device: adc0804, address: CF00, input: 3}", "'3' is not a voltage");
    check_equipment_refused("{device: adc0804, address: CF00}", "an adc0804 takes either 'input'");
}

TEST_CASE("A bad setting of a control is refused") {
    const auto error = [](const char* board, const char* keys) {
        return input_error([&] { parse_keys(keys, profiles::load_profile(board)); });
    };
    check_says(error("d5/tp6", "SW=100"), "SW takes levels from 0 to FF");
    check_says(error("d5/tp6", "SW8=0"), "has no switch, button or ladder 'SW8'");
    check_says(error("d5/tp8", "ADC=6V"), "ADC takes 0V to 5V");
    check_says(error("d5/tp8", "ADC=2.5"), "ADC takes 0V to 5V");
    check_says(error("d5/tp8-adc", "SW=0"), "it has ADC");
    check_says(error("d5", "SW=0"), "'equipment' adds them");
}
