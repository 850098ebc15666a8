#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "emu/board/ram.hpp"
#include "emu/circuit/fault.hpp"

namespace kitrig::emu::inline board {

// What faults do to a group of wires, one bit a wire.
struct WireFaults {
    std::uint64_t stuck_low = 0;
    std::uint64_t stuck_high = 0;
    std::vector<std::uint64_t> bridges;  // sets of joined wires, which do not overlap

    void stick(int wire, bool level);
    void bridge(int first, int second);
    bool empty() const { return (stuck_low | stuck_high) == 0 && bridges.empty(); }

    std::uint64_t apply(std::uint64_t levels) const {
        for (const std::uint64_t joined : bridges) {
            if ((joined & stuck_high) != 0) {
                levels |= joined;
            }
            if ((joined & (~levels | stuck_low)) != 0) {
                levels &= ~joined;
            }
        }
        return (levels | stuck_high) & ~stuck_low;
    }

    bool operator==(const WireFaults&) const = default;
};

// A list of faults, sorted by the part of the board that each one changes.
struct FaultEffects {
    struct RamBit {
        std::size_t offset = 0;
        std::uint8_t mask = 0;
        bool level = false;

        std::uint8_t forced_in(std::uint8_t byte) const {
            return level ? byte | mask : byte & ~mask;
        }
        bool is_reached(std::uint8_t before, std::uint8_t after) const {
            return ((before ^ after) & (level ? after : before) & mask) != 0;
        }
    };

    FaultEffects(std::span<const Fault> faults, const BoardSpec& spec);

    std::uint8_t ram_output(std::size_t offset, std::uint8_t stored) const;
    void store_in_ram(Ram& ram, std::size_t offset, std::uint8_t written) const;
    bool changes_every_access() const {
        return !data.empty() || read_write.has_value() || !always_selected.empty();
    }

    WireFaults nets;
    WireFaults address;
    WireFaults data;
    WireFaults contacts;  // high is closed
    Contacts intermittent_contacts = 0;
    std::optional<bool> read_write;  // the level at which R/W is stuck
    bool is_vma_high = false;
    bool is_cpu_stopped = false;
    std::vector<BusChip> never_selected;
    std::vector<BusChip> always_selected;
    std::vector<BusChip> dead_chips;
    std::vector<RamBit> stuck_bits;
    std::vector<RamBit> slow_bits;
    std::vector<std::pair<RamBit, RamBit>> coupled_bits;  // the aggressor first
    std::vector<std::size_t> unsound_ram;  // the bytes whose reads or writes those three change
    std::vector<AliasedRamBytes> aliases;
    std::vector<FlippedRomBit> rom_bits;
    std::optional<Cycle> trace_cycles;
};

}  // namespace kitrig::emu::inline board
