#pragma once

#include "emu/board/address_map.hpp"
#include "emu/board/pin_map.hpp"

namespace kitrig::emu::inline board {

// A circuit and its faults, worked into masks that a running board can use quickly.
struct Wiring {
    // Both arguments must outlive it.
    Wiring(const BoardSpec& board, const FaultEffects& effects);

    struct PartWiring {
        explicit PartWiring(const Part& part);

        PinMap inputs;
        PinMap outputs;
    };

    struct ChipWiring : PartWiring {
        bool has_reset = false;
        // For each register, the bits that come from pins which may float.
        std::array<std::uint8_t, Route::most_registers> unheld_bits{};
        // One bit a register: a read looks at the tape's signal; a write shows other work.
        std::uint16_t tape_polls = 0;
        std::uint16_t other_work = 0;
    };

    struct GateWiring : PartWiring {
        AnyGate model;
    };

    // Monitors leave a counter running. While all that it feeds ignore it, it need not be an event.
    struct CounterWiring {
        std::size_t chip = 0;
        bool is_always_felt = false;
        std::vector<std::pair<std::size_t, Pins>> listeners;
    };

    const BoardSpec& spec;
    const FaultEffects& faults;
    std::vector<ChipWiring> chips;  // as in the circuit
    std::vector<GateWiring> gates;
    std::optional<CounterWiring> counter;
    std::size_t tape = 0;  // its place among the chips, if any chip polls it
    Nets gate_inputs = 0;  // and what is bridged to them
    PinMap fighting_drive_lines;
    PinMap lines;
    Nets irq = 0;
    Nets firq = 0;
    Nets nmi = 0;

private:
    Nets with_bridged(Nets nets) const;
    void find_unheld_bits();
    void wire_counter(const Chip& part);
    void wire_tape(const Chip& part);
};

}  // namespace kitrig::emu::inline board
