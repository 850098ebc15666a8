#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "emu/base/signals.hpp"
#include "emu/board/board_bus.hpp"
#include "emu/board/logging_bus.hpp"
#include "emu/board/unknown.hpp"
#include "emu/circuit/board_spec.hpp"
#include "emu/circuit/fault.hpp"
#include "emu/cpu/m6800.hpp"
#include "emu/cpu/m6809.hpp"
#include "emu/cpu/register_bytes.hpp"

namespace kitrig::emu::inline board {

struct BoardOptions {
    // Makes RAM, registers and floating reads random. Without it they are 0, 0 and FF.
    std::optional<std::uint64_t> power_on_seed;
    std::vector<Fault> faults;
    bool skip_loops = true;
    MemoryUse* use = nullptr;  // is told of each access, by every copy until inject()
};

// A whole board, assembled from its profile. It is a value: a copy is a snapshot.
class Board {
public:
    // Cycle 0 will read the reset vector. Throws std::invalid_argument for a ROM of the wrong size.
    Board(std::shared_ptr<const BoardSpec> spec, std::span<const std::uint8_t> monitor_rom,
          const BoardOptions& options = {});

    const BoardSpec& spec() const { return bus_.spec(); }
    Cycle now() const { return bus_.now(); }  // the next cycle to be made
    Lines lines() const { return bus_.circuit().lines(); }

    // All contacts, RESET and spares too, take this state at the start of cycle `at`. Changes are
    // queued in order of time, and none may lie before now(). While RESET is closed the chips are
    // held reset, RAM is kept, and time passes at no cost.
    void set_contacts(Cycle at, Contacts closed);

    // From now on the board has these faults, and no others.
    void inject(std::span<const Fault> faults) { bus_.inject(faults); }

    // Runs whole instructions until now() >= until, and appends the edges.
    void run_until(Cycle until, std::vector<Edge>& edges, UnknownOracle* oracle = nullptr);
    // The same, and appends the CPU's reads, except those of the rounds of a loop that it skips.
    void run_until(Cycle until, std::vector<Edge>& edges, std::vector<BusRead>& reads);

    std::uint16_t pc() const;
    // After an undefined opcode the CPU stands still until RESET, and time passes at no cost.
    std::optional<std::uint16_t> undefined_opcode_address() const;
    // Every CPU register but PC, in a fixed order.
    RegisterBytes register_bytes() const;
    void set_register_bytes(const RegisterBytes& bytes);

    std::uint8_t peek(std::uint16_t address) const { return bus_.peek(address); }  // no side effect
    void poke(std::uint16_t address, std::uint8_t data);  // RAM only; the byte becomes known
    std::span<std::uint8_t> ram() { return bus_.ram().bytes(); }  // all RAM chips, end to end
    std::span<const std::uint8_t> ram() const { return bus_.ram().bytes(); }

    void mark_unknown(std::size_t ram_offset) { bus_.ram().mark_unknown(ram_offset); }
    void mark_all_ram_unknown() { bus_.ram().mark_all_unknown(); }
    bool is_unknown(std::size_t ram_offset) const { return bus_.ram().is_unknown(ram_offset); }

    // The first cycle at which closed contacts tied together two outputs of opposite level.
    std::optional<Cycle> first_contention() const { return bus_.circuit().first_contention(); }

    // The program has used an ADC since RESET, or is waiting for a tape.
    bool hangs_on_analog_input() const { return bus_.circuit().hangs_on_analog_input(); }

private:
    using AnyCpu = std::variant<M6809, M6800>;

    static AnyCpu make_cpu(CpuType type);
    void scramble(std::uint64_t seed);
    template <typename Cpu, typename CpuBus>
    void run(Cpu& cpu, CpuBus& cpu_bus, Cycle until, std::vector<Edge>& edges);

    AnyCpu cpu_;
    BoardBus bus_;
    bool skips_loops_;
};

}  // namespace kitrig::emu::inline board
