#pragma once

#include <doctest/doctest.h>

#include "host/bench/virtual_bench.hpp"
#include "host/sim/model_probe.hpp"
#include "tests/emu/board/test_board.hpp"

namespace kitrig::test {

constexpr std::uint16_t port_a = 0xEFF0;
constexpr std::uint16_t port_b = 0xEFF2;
constexpr std::uint16_t user_port_b = 0xEFF6;

inline Code forever(const Code& body) {
    return body + Code{0x20, static_cast<std::uint8_t>(-2 - static_cast<int>(body.size()))};
}

// LDB #rounds, DECB, BNE: 5 cycles a round.
inline Code pause(std::uint8_t rounds) {
    return {0xC6, rounds, 0x5A, 0x26, 0xFD};
}

// Counts on PA0-PA6 and the auxiliary lines, from a byte of power-on RAM. PB0 is low, and PA7 goes
// to PB5, which so shows key 0.
inline Code counting_program() {
    const Code count = extended(0x7C, 0xE123) + copy_byte(0xE123, port_a) + pause(9) +
                       copy_byte(0xE123, user_port_b) + pause(9);
    const Code show_key = extended(0xB6, port_a) + Code{0x84, 0x80, 0x44, 0x44, 0x8A, 0x1E} +
                          extended(0xB7, port_b) + pause(40);
    return set_up_port(port_a, 0x7F, 0) + set_up_port(port_b, 0xFF, 0x3E) +
           set_up_port(user_port_b, 0xFF, 0) + forever(count + show_key);
}

inline sim::BoardSetup bench_with(const Code& program, std::uint64_t seed = 1,
                                  const std::vector<std::string>& faults = {},
                                  const std::string& sensed_port = "UPB") {
    const emu::Board board = TestBoard::build({program});
    const Profile profile = profiles::parse_profile(
        "{format: 2, extends: enp6809, probe: {spare_contacts: UPA, aux: " + sensed_port + "}}",
        "test");
    sim::BoardSetup bench{.profile = std::make_shared<const Profile>(profile), .seed = seed};
    for (std::uint32_t offset = 0; offset < profile.monitor_rom.size; ++offset) {
        bench.rom.push_back(board.peek(profile.monitor_rom.first + offset));
    }
    for (const std::string& id : faults) {
        bench.faults.push_back(emu::parse_fault(id, profile));
    }
    return bench;
}

struct ProbeKind {
    std::string name;
    std::unique_ptr<Probe> (*make)(const sim::BoardSetup&, const ProbeOptions&);
    sim::SimulatedBoard (*make_board)(const sim::BoardSetup&);
};

inline const ProbeKind firmware_kind{"virtual", bench::make_virtual_probe,
                                     sim::SimulatedBoard::realistic};
inline const ProbeKind model_kind{"virtual-fast", sim::make_model_probe,
                                  sim::SimulatedBoard::realistic};
inline const ProbeKind ideal_kind{"none", sim::make_ideal_probe, sim::SimulatedBoard::ideal};
inline const std::vector<ProbeKind> all_kinds{firmware_kind, model_kind, ideal_kind};

inline std::vector<Sample> read_to(Probe& probe, Time until) {
    std::vector<Sample> samples;
    probe.read_until(until, samples);
    return samples;
}

// The samples before `end` in which `field` changes within `mask`, with nothing else left in them.
template <typename Field>
std::vector<Sample> changes_of(const std::vector<Sample>& samples, Field Sample::*field,
                               std::uint64_t mask = ~0ULL, Time end = Time::max()) {
    std::vector<Sample> changes;
    for (std::size_t index = 1; index < samples.size() && samples[index].time < end; ++index) {
        if (((samples[index].*field ^ samples[index - 1].*field) & mask) != 0) {
            changes.push_back({samples[index].time});
            changes.back().*field = samples[index].*field & mask;
        }
    }
    return changes;
}

// The largest difference in time between two lists of the same changes, in nanoseconds.
inline std::int64_t largest_error(const std::vector<Sample>& seen,
                                  const std::vector<Sample>& wanted) {
    REQUIRE(!wanted.empty());
    REQUIRE(seen.size() >= wanted.size());
    Time largest{0};
    for (std::size_t index = 0; index < wanted.size(); ++index) {
        REQUIRE(seen[index].lines == wanted[index].lines);
        REQUIRE(seen[index].contacts == wanted[index].contacts);
        largest = std::max(largest, std::chrono::abs(seen[index].time - wanted[index].time));
    }
    return largest.count();
}

}  // namespace kitrig::test
