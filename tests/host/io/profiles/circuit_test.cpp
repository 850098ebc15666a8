#include <doctest/doctest.h>
#include <fmt/format.h>

#include <random>

#include "emu/board/board.hpp"
#include "host/base/builtin.hpp"
#include "host/base/yaml_document.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

using profiles::load_profile;
using profiles::parse_profile;

Profile d5_with(const std::string& fields) {
    return parse_profile("format: 2\nextends: d5\n" + fields, "my.yaml");
}

void check_circuit_refused(const std::string& fields, const std::string& cause) {
    CHECK(input_error([&] { d5_with(fields); }) == Containing{cause});
}

std::string schematic_text(const Profile& profile) {
    const emu::Circuit& circuit = profile.circuit;
    std::string text =
        fmt::format("{} {} {} {}\n", profile.clock_hz, profile.key_timing.gap,
                    fmt::join(circuit.net_names, " "), fmt::join(circuit.probe.sensed, " "));
    for (const emu::Part* part : circuit.parts()) {
        text += fmt::format("{} {} {} {} {}\n", part->name, part->title, part->type->name,
                            part->is_optional, fmt::join(part->nets, " "));
    }
    for (const emu::Region& region : profile.regions) {
        text += fmt::format("{} {} {} {} {}\n", region.name, region.label, region.range.first,
                            region.range.size, region.ignored_bits);
    }
    for (const emu::Key& key : profile.keys) {
        text += fmt::format("{} {}\n", key.name, key.contact);
    }
    return text + fmt::format("{} {} {} {} {}", fmt::join(circuit.plug.value().nets, " "),
                              fmt::join(profile.display.digit_lines, " "),
                              fmt::join(profile.display_words, " "), profile.exercises.size(),
                              profile.reset_timing.release_delay.count());
}

}  // namespace

TEST_CASE("A profile of format 1 finds each built-in board as format 2 has it") {
    for (const std::string board : {"enp6809", "d5"}) {
        CHECK(schematic_text(parse_profile("format: 1\nextends: " + board, "old.yaml")) ==
              schematic_text(load_profile(board)));
    }
    CHECK(parse_profile("extends: d5/tp6\nclock: 1 MHz", "old.yaml").lab.controls.size() == 1);
}

TEST_CASE("A profile changes one pin of the board that it extends, or leaves a chip out") {
    const Profile profile = d5_with("chips: {UPIA: {irqa: NMI}, ACIA: ~}");
    const emu::Circuit& circuit = profile.circuit;
    CHECK(circuit.pins_on(circuit.find_net("NMI").value()).size() == 3);
    CHECK(circuit.pins_on(circuit.find_net("IRQ").value()).size() == 2);
    CHECK(profile.region_at(0xE480)->label == "U9");
    CHECK(profile.region_at(0xE700) == nullptr);
    CHECK(profile.is_inferred("reset_timing"));
    CHECK_FALSE(profile.is_inferred("clock"));
}

TEST_CASE("An inherited plug loses the jumpers whose nets are gone") {
    const ScratchFolder folder;
    const std::string old = folder.write("old.yaml", "extends: d5\naux: {loopback: true}");
    for (const std::string& base : YamlNode::Words{"d5", "enp6809", old}) {
        const Profile bare =
            parse_profile("format: 2\nchips: {UPIA: ~}\nextends: " + base, "my.yaml");
        CHECK_FALSE(bare.circuit.plug);
        CHECK_FALSE(bare.circuit.is_plug_fitted);
    }
    const emu::Circuit open = d5_with("chips: {UPIA: {ca2: ~}}\nplug: {fitted: true}").circuit;
    CHECK(open.names_of(open.across_plug(~emu::Nets{0})) == "UPA0-UPA7, UPB0-UPB7, UCA1 and UCB2");
    CHECK(open.names_of(open.across_plug(emu::net_bit(open.find_net("UCB2").value()))) == "UCA1");
    check_circuit_refused("chips: {UPIA: ~}\nplug: {from: UPA0, to: UPB0}",
                          "my.yaml:4: 'from' takes");
}

TEST_CASE("Equipment marks its inferred fields as a chip does") {
    const Profile profile = load_profile("d5/tp8-adc");
    const emu::Chip& adc = *profile.circuit.find_chip<emu::Adc0804Chip>();
    CHECK(adc.is_inferred("done"));
    CHECK_FALSE(adc.is_inferred("start"));
    check_circuit_refused("equipment: [{device: leds, pins: UPB, inferred: lit}]",
                          "my.yaml:3: 'inferred' must be one of");
}

TEST_CASE("A profile may have no-break spaces before a value or a unit, and an empty description") {
    const Profile profile = d5_with("clock:\u00A01\u00A0MHz\ndescription:");
    CHECK(profile.clock_hz == 1e6);
    CHECK(profile.description.empty());
}

TEST_CASE("Format 2 extends format 1, and the other way round says what to do") {
    const ScratchFolder folder;
    folder.write("old.yaml", "extends: d5\ntrace: {cycles: 8}\nkey_timing: {hold: 3000}");
    const Profile profile =
        load_profile(folder.write("new.yaml", "format: 2\nextends: old.yaml\nclock: 1 MHz"));
    CHECK(profile.circuit.find_chip<emu::Counter>()->as<emu::Counter>()->period() == 8);
    CHECK(profile.key_timing.hold == 3000);
    CHECK(profile.clock_hz == 1e6);
    CHECK(input_error([&] { load_profile(folder.write("older.yaml", "extends: new.yaml")); }) ==
          Containing{"older.yaml:1: 'new.yaml' is of format 2"});
}

TEST_CASE("A monitor's keys go with its PROM") {
    const ScratchFolder folder;
    const auto board = std::make_shared<const Profile>(load_profile("d5"));
    const std::string rom = folder.write("slow.asm", " ORG $F000\nS BRA S\n ORG $F7FE\n FDB S\n");
    CHECK(images::load_reference(board, "d5", rom).profile->key_timing.hold == 2200);
    folder.write("slow.keys.yaml", "format: 1\nkey_timing: {hold: 9000, gap: 50000}");
    const Reference slow = images::load_reference(board, "d5", rom);
    CHECK(slow.profile->key_timing.hold == 9000);
    CHECK_FALSE(slow.profile->monitor);
    CHECK(slow.profile->exercises.empty());
}

TEST_CASE("A counter can pull NMI through a gate, whatever the order of the chips") {
    const auto profile = std::make_shared<const Profile>(d5_with(R"(chips:
  LAST: {type: nand, in: MIDDLE, out: NMI}
  FIRST: {type: and, in: [STEP, PB0], out: MIDDLE}
  TRACE: {out: STEP, cycles: 100}
  PIA: {irqb: ~})"));
    // LDS #E100; LDAA #34; STAA E485; BRA *. NMI leads to the last of these.
    std::vector<std::uint8_t> rom{0x8E, 0xE1, 0x00, 0x86, 0x34, 0xB7,
                                  0xE4, 0x85, 0x20, 0xFE, 0x20, 0xFE};
    rom.resize(0x7FC, 0xFF);
    rom.insert(rom.end(), {0xF0, 0x0A, 0xF0, 0x00});
    emu::Board board(profile, rom);
    std::vector<emu::Edge> edges;
    board.run_until(55, edges);
    CHECK(board.pc() == 0xF008);
    board.run_until(90, edges);
    CHECK(board.pc() == 0xF00A);
}

TEST_CASE("A circuit that cannot be built is refused, with its line") {
    check_circuit_refused("chips: {X: {type: mc6822}}", "my.yaml:3: 'type' must be one of");
    check_circuit_refused("chips: {PIA: {pc: PC0}}", "my.yaml:3: unknown field 'pc'");
    check_circuit_refused("chips: {MUX: {out: PA_7}}",
                          "my.yaml:3: the net 'PA_7' leads to no other pin");
    check_circuit_refused("chips: {PIA: {pa: PA0-PB7}}", "my.yaml:3: 'PA0-PB7' is not a run");
    check_circuit_refused("chips: {PIA: {pa: PA0-PA8}}", "'pa' must have 1 to 8 entries, not 9");
    check_circuit_refused("chips: {PIA: {ca1: D3}}", "'D3' is a line of the CPU's bus");
    check_circuit_refused("chips: {MUX: {out: PB6}}", "feed each other in a circle");
    check_circuit_refused("chips: {CPU: ~}", "'chips' has no CPU");
    check_circuit_refused("chips: {X: {type: mc6821, at: 8000-8003}}", "more than 64 nets");
    check_circuit_refused("chips: {PIA: {inferred: irqc}}", "my.yaml:3: 'inferred' must be one of");
    check_circuit_refused("probe: {sense: PA0-PA7}", "'sense' must have 15 entries, not 8");
    check_circuit_refused("display: {digits: [UPA0]}",
                          "'digits' takes PA0-PA6 or PB0-PB7, not 'UPA0'");
}

TEST_CASE("A damaged circuit runs or gives an InputError, and nothing else") {
    const auto bytes = builtin_file("boards/d5/profile.yaml").value();
    const std::string slips = " \n:,-~[]{}09AF";
    std::mt19937 random(1);
    int refused = 0;
    for (int round = 0; round < 300; ++round) {
        std::string text(bytes.begin(), bytes.end());
        text.replace(random() % text.size(), random() % 4, 1, slips[random() % slips.size()]);
        try {
            const auto profile = std::make_shared<const Profile>(parse_profile(text, "my.yaml"));
            std::vector<emu::Edge> edges;
            emu::Board(profile, std::vector<std::uint8_t>(profile->monitor_rom.size, 0x01))
                .run_until(50, edges);
        } catch (const InputError&) {
            ++refused;
        }
    }
    CHECK(refused > 50);
}

}  // namespace kitrig::test
