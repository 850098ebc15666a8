#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "tests/tools/cpu-vectors/recording_bus.hpp"

namespace kitrig::test {

struct RegisterName {
    const char* name;
    int bytes;
};

using RegisterValues = std::map<std::string, std::uint16_t>;

struct MachineState {
    RegisterValues registers;
    std::map<std::uint16_t, std::uint8_t> memory;
};

struct VectorCase {
    long line = 0;
    std::string name;
    bool is_one_instruction = true;
    bool is_advisory = false;  // no real chip confirms it
    MachineState initial;
    MachineState final;
    std::uint8_t cc_mask = 0xFF;
    std::vector<BusCycle> cycles;
    std::vector<Pulse> pulses;
};

// As a vector file spells it.
const char* cycle_kind_name(BusCycle::Kind kind);

// Reads one JSON object a line. Throws InputError.
std::vector<VectorCase> read_vector_file(const std::string& path,
                                         std::span<const RegisterName> registers);

}  // namespace kitrig::test
