// Holds the boards to the edges that they made when this was written, cycle for cycle. A change
// that is meant to move them must bring new sums.

#include <doctest/doctest.h>

#include <random>

#include "host/io/images/reference_files.hpp"
#include "tests/emu/board/test_board.hpp"

namespace kitrig::test {
namespace {

struct EdgeSum {
    std::uint64_t sum = 0;

    void add(std::uint64_t value) { sum = (sum + value + 1) * 0x9E3779B97F4A7C15 ^ sum >> 29; }

    // Works random keys and spare contacts, about `pace` cycles apart.
    void add_run(const std::shared_ptr<const Profile>& profile, const Code& rom,
                 const std::string& fault, unsigned pace, std::mt19937& random) {
        emu::BoardOptions options{.power_on_seed = random()};
        if (!fault.empty()) {
            options.faults.push_back(emu::parse_fault(fault, *profile));
        }
        emu::Board board(profile, rom, options);
        emu::Cycle at = 0;
        for (int change = 0; change < 40; ++change) {
            const emu::Contact key = profile->keys[random() % profile->keys.size()].contact;
            const emu::Contacts spares = emu::Contacts{random()} << emu::first_spare_contact;
            at += 1 + random() % pace;
            board.set_contacts(at, (change % 2 == 0 ? emu::contact_bit(key) : 0) |
                                       (spares & profile->wired_spare_contacts()));
        }
        std::vector<emu::Edge> edges;
        board.run_until(at + pace, edges);
        for (const emu::Edge& edge : edges) {
            add(edge.cycle);
            add(edge.lines);
        }
        for (const std::uint8_t byte : board.ram()) {
            add(byte);
        }
    }
};

// An endless round of writes, reads and waits. An interrupt is counted, and starts it again.
Code chip_exercise(const Profile& profile, const std::vector<std::uint16_t>& registers,
                   std::mt19937& random) {
    const bool is_6809 = profile.cpu == emu::CpuType::m6809;
    const std::uint16_t start = profile.monitor_rom.first;
    Code rom = extended(0x7C, 0xE0FF) + (is_6809 ? Code{0x10, 0xCE} : Code{0x8E}) + Code{0xE2, 0};
    for (std::uint16_t step = 0; step < 120; ++step) {
        const std::uint16_t address = registers[random() % registers.size()];
        const std::uint8_t data = random();
        switch (random() % 6) {
            case 0: rom = rom + Code{0xC6, std::uint8_t(data % 40 + 1), 0x5A, 0x26, 0xFD}; break;
            case 1:
            case 2: rom = rom + copy_byte(address, 0xE000 + step); break;
            default: rom = rom + store(address, data);
        }
    }
    rom = rom + (is_6809 ? Code{0x1C, 0xAF} : Code{0x01, 0x0E}) + extended(0x7E, start + 3);
    rom.resize(0x7F0, 0xFF);
    while (rom.size() < 0x800) {
        rom = rom + Code{std::uint8_t(start >> 8), 0};
    }
    return rom;
}

const std::vector<std::string> edge_faults{"",
                                           "",
                                           "",
                                           "stuck:PA2=0",
                                           "stuck:CB2=1",
                                           "stuck:RET1=0",
                                           "trace:9",
                                           "open:KEY_5",
                                           "closed:KEY_2",
                                           "bridge:PB1,PB6",
                                           "intermittent:KEY_1"};

std::uint64_t monitor_sum(const std::string& board, const std::optional<std::string>& rom) {
    const auto profile = std::make_shared<const Profile>(profiles::load_profile(board));
    const Reference reference = images::load_reference(profile, board, rom);
    std::mt19937 random(1);
    EdgeSum edges;
    for (const std::string& fault : edge_faults) {
        edges.add_run(profile, reference.rom, fault, 150'000, random);
    }
    return edges.sum;
}

std::uint64_t exercise_sum(Profile profile, const std::vector<emu::AddressRange>& chips) {
    profile.lab.tape = std::make_shared<const emu::TapeEdges>(emu::TapeEdges{1e-4, 3e-4, 9e-4});
    const auto shared = std::make_shared<const Profile>(profile);
    std::vector<std::uint16_t> registers;
    for (const emu::AddressRange chip : chips) {
        for (std::uint16_t offset = 0; offset < chip.size; ++offset) {
            registers.push_back(chip.first + offset);
        }
    }
    std::mt19937 random(1);
    EdgeSum edges;
    for (int round = 0; round < 6; ++round) {
        for (const std::string& fault : edge_faults) {
            edges.add_run(shared, chip_exercise(profile, registers, random), fault, 2000, random);
        }
    }
    return edges.sum;
}

Profile plugged(Profile profile) {
    profiles::fit_loopback_plugs(profile);
    return profile;
}

}  // namespace

TEST_CASE("The monitors make the recorded edges") {
    CHECK(monitor_sum("enp6809", {}) == 0x8F690E32A5BB6F11);
    CHECK(monitor_sum("d5", "hw/boards/d5/monitor-0.1.0.s19") == 0xA95DD398D679A699);
}

TEST_CASE("Random work on the chips makes the recorded edges") {
    using profiles::load_profile;
    const std::vector<emu::AddressRange> of_6809{{0xEFF0, 10}};
    const std::vector<emu::AddressRange> of_d5{{0xE480, 8}, {0xE700, 2}};
    CHECK(exercise_sum(load_profile("enp6809"), of_6809) == 0x859BEFBC896E1A9D);
    CHECK(exercise_sum(plugged(load_profile("enp6809")), of_6809) == 0x6CB6F8370ADB55CB);
    CHECK(exercise_sum(load_profile("d5"), of_d5) == 0xBB1E9D26212B547B);
    CHECK(exercise_sum(plugged(load_profile("d5")), of_d5) == 0x63B0A1215CC2C1ED);
    CHECK(exercise_sum(load_profile("d5/tp6"), of_d5) == 0xB0799A8DCFA27543);
    CHECK(exercise_sum(load_profile("d5/tp8"), of_d5) == 0x287EB3179472FF42);
    CHECK(exercise_sum(load_profile("d5/tp9"), {{0xE480, 8}, {0xCF00, 4}}) == 0x9A983F6F0C86D180);
    CHECK(exercise_sum(profiles::parse_profile("extends: enp6809\naux: {sensed_port: UPA}\n"
                                               "trace: {free_running: false}\n"
                                               "interrupts: {user_pia_a: NMI, acia: FIRQ}",
                                               "variant"),
                       of_6809) == 0x56CC3047772F5756);
}

}  // namespace kitrig::test
