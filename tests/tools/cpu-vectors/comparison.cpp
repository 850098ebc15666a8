#include "tests/tools/cpu-vectors/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kitrig::test {
namespace {

// Gives all that is compared of a cycle.
std::string describe(const std::vector<BusCycle>& cycles, std::size_t index) {
    if (index >= cycles.size()) {
        return "the end";
    }
    const BusCycle& cycle = cycles[index];
    const char* kind = cycle_kind_name(cycle.kind);
    if (cycle.kind == BusCycle::Kind::released) {
        return kind;
    }
    const bool has_data = cycle.kind == BusCycle::Kind::read || cycle.kind == BusCycle::Kind::write;
    return has_data ? fmt::format("{} {:04X} {:02X}", kind, cycle.address, cycle.data)
                    : fmt::format("{} {:04X}", kind, cycle.address);
}

}  // namespace

std::vector<std::string> differences(const VectorCase& expected, const RecordingBus& bus,
                                     const RegisterValues& registers) {
    std::vector<std::string> found;
    const std::size_t cycle_count = std::max(expected.cycles.size(), bus.cycles.size());
    for (std::size_t index = 0; index < cycle_count && found.empty(); ++index) {
        const std::string wanted = describe(expected.cycles, index);
        const std::string seen = describe(bus.cycles, index);
        if (wanted != seen) {
            found.push_back(fmt::format("cycle {}: expected {}, observed {}", index, wanted, seen));
        }
    }
    for (const auto& [name, wanted] : expected.final.registers) {
        const std::uint16_t seen = registers.at(name);
        if (((wanted ^ seen) & (name == "cc" ? expected.cc_mask : 0xFFFF)) != 0) {
            found.push_back(
                fmt::format("{}: expected {:02X}, observed {:02X}", name, wanted, seen));
        }
    }
    for (const auto& [address, wanted] : expected.final.memory) {
        if (bus.memory[address] != wanted) {
            found.push_back(fmt::format("memory at {:04X}: expected {:02X}, observed {:02X}",
                                        address, wanted, bus.memory[address]));
        }
    }
    return found;
}

}  // namespace kitrig::test
