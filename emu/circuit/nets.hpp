#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::emu::inline circuit {

// The place of a chip among the profile's regions.
using BusChip = int;
constexpr BusChip cpu_chip = -1;

enum class ControlLine { read_write, clock, halt, vma };

// Any wire that a fault can be on.
struct Net {
    enum class Group { circuit, address, data, select, control };
    Group group = Group::circuit;
    int index = 0;  // a NetId, the number of a bus line, a BusChip or a ControlLine

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer
    auto operator<=>(const Net&) const = default;
};

constexpr std::string_view key_prefix = "KEY_";

// The CPU, and all that it can select apart from equipment and empty sockets.
std::vector<BusChip> chips_of(const BoardSpec& spec);
const Naming& naming_of(BusChip chip, const BoardSpec& spec);
std::string chip_name(BusChip chip, const BoardSpec& spec);

// CS_PROM and so on, which are active low; RW, E, HALT, and a 6800's VMA.
std::vector<Net> select_and_control_nets(const BoardSpec& spec);
std::string net_name(Net net, const BoardSpec& spec);

// Whether a net of the circuit could not be told from such a line by its name, in upper case.
bool is_name_of_bus_line(const std::string& name);

}  // namespace kitrig::emu::inline circuit
