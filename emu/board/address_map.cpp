#include "emu/board/address_map.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace kitrig::emu::inline board {
namespace {

constexpr std::size_t address_space = 0x10000;

std::uint16_t route_code(const Region& region, std::size_t offset, std::size_t ram_start,
                         std::span<const std::uint8_t> rom) {
    switch (region.device) {
        case Device::ram: return Route::first_ram + ram_start + offset;
        case Device::monitor: return rom[offset];
        case Device::chip: return Route::first_chip + region.chip * Route::most_registers + offset;
        default: return Route::empty;
    }
}

}  // namespace

AddressMap::AddressMap(const BoardSpec& spec, std::span<const std::uint8_t> monitor_rom,
                       const FaultEffects& faults, bool is_watched)
    : routes_(address_space) {
    if (monitor_rom.size() != spec.monitor_rom.size) {
        throw std::invalid_argument("the PROM holds " + std::to_string(spec.monitor_rom.size) +
                                    " bytes, not " + std::to_string(monitor_rom.size()));
    }
    std::vector<std::uint8_t> rom(monitor_rom.begin(), monitor_rom.end());
    for (const FlippedRomBit& flip : faults.rom_bits) {
        rom.at(flip.address - spec.monitor_rom.first) ^= 1 << flip.bit;
    }
    place_regions(spec, rom);
    for (const AliasedRamBytes& alias : faults.aliases) {
        const Route lost = routes_[alias.second];
        const Route kept = routes_[alias.first];
        std::replace(routes_.begin(), routes_.end(), lost, kept);
    }
    for (const BusChip chip : faults.dead_chips) {
        replace_chip(spec, chip, {0x00});  // like a PROM full of zeros
    }
    for (const BusChip chip : faults.never_selected) {
        replace_chip(spec, chip, {Route::empty});
    }
    if (!faults.address.empty()) {
        cross_address_lines(faults.address);
    }
    mark_slow_paths(spec, faults, is_watched);
}

void AddressMap::place_regions(const BoardSpec& spec, std::span<const std::uint8_t> rom) {
    std::size_t ram_start = 0;
    for (const Region& region : spec.regions) {
        for (const std::size_t start : region.mirror_starts()) {
            for (std::size_t offset = 0; offset < region.range.size; ++offset) {
                routes_.at(start + offset).code = route_code(region, offset, ram_start, rom);
            }
        }
        ram_start += region.device == Device::ram ? region.range.size : 0;
    }
}

void AddressMap::cross_address_lines(const WireFaults& lines) {
    // In place: an address that the faulty lines can carry is one that they leave unchanged.
    for (std::size_t address = 0; address < address_space; ++address) {
        routes_[address] = routes_[lines.apply(address)];
    }
}

void AddressMap::replace_chip(const BoardSpec& spec, BusChip chip, Route route) {
    if (chip != cpu_chip) {
        const Region& region = spec.regions.at(chip);
        for (const std::uint16_t start : region.mirror_starts()) {
            std::fill_n(routes_.begin() + start, region.range.size, route);
        }
    }
}

void AddressMap::mark_slow_paths(const BoardSpec& spec, const FaultEffects& faults,
                                 bool is_watched) {
    if (!is_watched && !faults.changes_every_access() && faults.unsound_ram.empty()) {
        return;
    }
    direct_ = routes_;
    if (is_watched || faults.changes_every_access()) {
        const bool is_rom_direct = !is_watched && faults.always_selected.empty();
        for (Route& route : direct_) {
            if (route.is_rom() && is_rom_direct) {
                route.code = faults.data.apply(route.rom_byte());
            } else if (route.is_memory()) {
                route.code = Route::slow_path;
            }
        }
        return;
    }
    for (const std::size_t offset : faults.unsound_ram) {
        if (faults.address.empty() && faults.aliases.empty()) {
            // The short way matters when thousands of faults are tried.
            const std::uint16_t address = spec.ram_address(offset);
            const Region& chip = *spec.region_at(address);
            for (const std::uint16_t start : chip.mirror_starts()) {
                direct_[start + address - chip.range.first].code = Route::slow_path;
            }
        } else {
            const Route cell{static_cast<std::uint16_t>(Route::first_ram + offset)};
            std::replace(direct_.begin(), direct_.end(), cell, Route{Route::slow_path});
        }
    }
}

}  // namespace kitrig::emu::inline board
