#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "emu/board/address_map.hpp"
#include "emu/board/circuit_state.hpp"
#include "emu/board/memory_use.hpp"
#include "emu/board/ram.hpp"
#include "emu/board/unknown.hpp"
#include "emu/cpu/bus.hpp"

namespace kitrig::emu::inline board {

// All of a board but its CPU. Sound, known memory is reached inline, and the rest out of line.
class BoardBus {
public:
    BoardBus(std::shared_ptr<const BoardSpec> spec, std::span<const std::uint8_t> monitor_rom,
             std::span<const Fault> faults, std::optional<std::uint64_t> noise_seed,
             MemoryUse* use);

    // Replaces the faults, and stops noting the use of memory.
    void inject(std::span<const Fault> faults);
    bool is_cpu_stopped() const { return fixed_->faults.is_cpu_stopped; }

    [[gnu::always_inline]] std::uint8_t fetch(std::uint16_t address) { return load(address, true); }
    [[gnu::always_inline]] std::uint8_t read(std::uint16_t address) { return load(address, false); }

    [[gnu::always_inline]] std::uint8_t dummy_read(std::uint16_t address) {
        const Route route = routes_[address];
        if (route.is_chip()) [[unlikely]] {
            circuit_.read(route, now_);
        }
        ++now_;
        return 0;
    }

    [[gnu::always_inline]] void write(std::uint16_t address, std::uint8_t data) {
        const Route route = routes_[address];
        if (route.is_ram()) [[likely]] {
            ram_.store(route.ram_offset(), data);
        } else {
            write_slowly(address, data);
        }
        ++now_;
    }

    // An address fault that steers FFFF to a chip would make idle cycles select it. They do not.
    void idle() { ++now_; }
    void release() { ++now_; }
    void unselected_read(std::uint16_t address) {
        if (is_vma_high_) [[unlikely]] {
            touch(address);
        }
        ++now_;
    }
    void unselected_write(std::uint16_t /*address*/) { ++now_; }

    [[gnu::always_inline]] InterruptLines interrupts(int cycles_back) {
        return circuit_.interrupts(now_, cycles_back);
    }
    void acknowledge_nmi() { circuit_.acknowledge_nmi(now_); }

    Cycle now() const { return now_; }
    void pass_time_until(Cycle cycle) { now_ = cycle; }
    void ask_oracle(UnknownOracle* oracle) { oracle_ = oracle; }

    std::uint8_t peek(std::uint16_t address) const;
    Route direct_route(std::uint16_t address) const { return routes_[address]; }
    // The byte in sound, known memory, whose reading has no effect; otherwise -1.
    int plain_byte(std::uint16_t address) const {
        const Route route = routes_[address];
        if (route.is_rom()) {
            return route.rom_byte();
        }
        const bool is_plain = route.is_memory() && !ram_.is_unknown(route.ram_offset());
        return is_plain ? ram_.bytes()[route.ram_offset()] : -1;
    }
    // Counts the reads whose result was left to noise or to the oracle.
    std::uint64_t unpredictable_reads() const { return unpredictable_reads_; }

    const BoardSpec& spec() const { return *fixed_->spec; }
    Ram& ram() { return ram_; }
    const Ram& ram() const { return ram_; }
    CircuitState& circuit() { return circuit_; }
    const CircuitState& circuit() const { return circuit_; }

private:
    // What never changes, and so is shared between copies.
    struct Fixed {
        Fixed(std::shared_ptr<const BoardSpec> board, std::span<const std::uint8_t> monitor_rom,
              std::span<const Fault> fault_list, bool is_watched);

        std::shared_ptr<const BoardSpec> spec;
        std::vector<std::uint8_t> rom;
        FaultEffects faults;
        AddressMap map;
        Wiring wiring;
    };

    [[gnu::always_inline]] std::uint8_t load(std::uint16_t address, bool is_opcode) {
        const Route route = routes_[address];
        std::uint8_t data = route.rom_byte();
        if (!route.is_rom()) {
            if (route.is_memory() && !ram_.is_unknown(route.ram_offset())) [[likely]] {
                data = ram_.bytes()[route.ram_offset()];
            } else {
                data = read_slowly(address, is_opcode);
            }
        }
        ++now_;
        return data;
    }

    std::uint8_t read_slowly(std::uint16_t address, bool is_opcode);
    void write_slowly(std::uint16_t address, std::uint8_t data);
    void touch(std::uint16_t address);
    ChipByte read_route(Route route, bool is_opcode);
    void write_route(Route route, std::uint8_t data);
    std::uint8_t read_ram(std::size_t offset, bool is_opcode);
    std::uint8_t fill_floating_bits(ChipByte byte, std::uint16_t address, bool is_opcode);

    std::shared_ptr<const Fixed> fixed_;
    const Route* routes_;
    Cycle now_ = 0;
    Ram ram_;
    CircuitState circuit_;
    std::optional<std::uint64_t> noise_seed_;
    UnknownOracle* oracle_ = nullptr;
    MemoryUse* use_;
    bool is_vma_high_;
    std::uint64_t unpredictable_reads_ = 0;
};

static_assert(Bus<BoardBus>);

}  // namespace kitrig::emu::inline board
