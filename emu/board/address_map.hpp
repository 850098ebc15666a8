#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "emu/board/fault_effects.hpp"
#include "emu/circuit/board_spec.hpp"

namespace kitrig::emu::inline board {

// What one address reaches. The code of a PROM address is its byte, so one load both decodes and
// reads it.
struct Route {
    static constexpr std::uint16_t first_ram = 0x0100;
    static constexpr std::uint16_t first_chip = 0xFF00;
    static constexpr std::size_t most_registers = 16;
    static constexpr std::size_t most_chips = 15;
    static constexpr std::uint16_t empty = 0xFFFE;
    static constexpr std::uint16_t slow_path = 0xFFFF;  // a fault lies on the way
    static constexpr std::size_t most_ram = first_chip - first_ram;

    std::uint16_t code = empty;

    bool is_rom() const { return code < first_ram; }
    bool is_memory() const { return code < first_chip; }
    bool is_ram() const { return is_memory() && !is_rom(); }
    bool is_chip() const { return !is_memory() && code < empty; }

    std::uint8_t rom_byte() const { return code; }
    std::size_t ram_offset() const { return code - std::size_t{first_ram}; }
    std::size_t chip() const { return (code - first_chip) / most_registers; }
    int chip_register() const { return code % most_registers; }

    bool operator==(const Route&) const = default;
};

// The route of every address, with mirrors and the faults of address lines and PROM worked in.
class AddressMap {
public:
    // On a watched map all memory is reached by the slow path.
    AddressMap(const BoardSpec& spec, std::span<const std::uint8_t> monitor_rom,
               const FaultEffects& faults, bool is_watched);

    Route route(std::uint16_t address) const { return routes_[address]; }
    // What a chip makes of an address when it is selected regardless of the decoder.
    Route route_within(const Region& chip, std::uint16_t address) const {
        return routes_[chip.range.first + address % chip.range.size];
    }

    // Indexed by address. The same routes, but the slow path wherever a fault changes the data.
    const Route* direct_routes() const { return (direct_.empty() ? routes_ : direct_).data(); }

private:
    void place_regions(const BoardSpec& spec, std::span<const std::uint8_t> rom);
    void cross_address_lines(const WireFaults& lines);
    void replace_chip(const BoardSpec& spec, BusChip chip, Route route);
    void mark_slow_paths(const BoardSpec& spec, const FaultEffects& faults, bool is_watched);

    std::vector<Route> routes_;
    std::vector<Route> direct_;  // empty where it would be the same
};

}  // namespace kitrig::emu::inline board
