#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emu/base/address_range.hpp"
#include "emu/base/signals.hpp"
#include "emu/circuit/circuit.hpp"
#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline circuit {

struct Key {
    std::string name;
    std::vector<std::string> aliases;
    Contact contact = 0;
};

struct DisplayWiring {
    std::array<int, 7> segment_lines{};  // the bit of Lines for each of the segments a to g
    std::vector<int> digit_lines;        // the same for each digit, left to right
    bool segment_lit_high = true;
    bool digit_selected_high = false;
};

// The longest that the CPU's reset pin may lag behind the RESET contact.
struct ResetTiming {
    std::chrono::microseconds press_delay{0};
    std::chrono::microseconds release_delay{0};
};

enum class Device { ram, monitor, empty_socket, chip };

// Where one device answers.
struct Region : Naming {
    Device device = Device::ram;
    std::size_t chip = 0;  // its place in the circuit, if it is one
    AddressRange range;
    std::uint16_t ignored_bits = 0;  // address lines that the decoder leaves out, making mirrors

    std::optional<std::uint32_t> offset_of(std::uint16_t address) const;
    std::vector<std::uint16_t> mirror_starts() const;  // range.first among them
};

// The hardware of one kind of board.
struct BoardSpec : Naming {
    double clock_hz = 0;
    AddressRange monitor_rom;
    std::vector<Key> keys;  // RESET included
    DisplayWiring display;
    ResetTiming reset_timing;
    std::string description;
    CpuType cpu = CpuType::m6809;
    std::vector<Region> regions;  // no two overlap; Board::ram() holds the RAM ones in this order
    Circuit circuit;
    LabSetup lab;

    const Region* find_region(Device device) const;  // the first, or null
    const Region* region_at(std::uint16_t address) const;
    const Key* find_key(std::string_view name_or_alias) const;  // in either case

    const Control* find_control(std::string_view control_name) const;  // in either case

    std::string contact_name(Contact contact) const;
    Contacts wired_spare_contacts() const;
    Lines wired_aux_lines() const { return circuit.probe.wired_aux_lines(); }

    std::size_t ram_size() const;
    std::optional<std::size_t> ram_offset(std::uint16_t address) const;
    std::uint16_t ram_address(std::size_t offset) const;
};

}  // namespace kitrig::emu::inline circuit
