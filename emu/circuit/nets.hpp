#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::emu::inline circuit {

// The place of a chip among the profile's regions.
using Chip = int;
constexpr Chip cpu_chip = -1;

enum class ControlLine { read_write, clock, halt, vma };

struct Net {
    enum class Group { pin, address, data, select, control };
    Group group = Group::pin;
    int index = 0;  // a Pin, the number of a bus line, a Chip or a ControlLine

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer
    auto operator<=>(const Net&) const = default;
};

constexpr std::string_view key_prefix = "KEY_";

// CPU, PROM, PIA, UPIA, ACIA and RAM; with several RAM chips, RAM_E000 and so on.
std::vector<Chip> chips_of(const BoardSpec& spec);
std::string chip_name(Chip chip, const BoardSpec& spec);

// CS_PROM and so on, which are active low; RW, E, HALT, and a 6800's VMA.
std::vector<Net> select_and_control_nets(const BoardSpec& spec);
std::string net_name(Net net, const BoardSpec& spec);

std::string address_digits(std::uint16_t address);

}  // namespace kitrig::emu::inline circuit
