#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "emu/chips/lab_setup.hpp"

namespace kitrig::emu::inline chips {

// Bit n stands for the nth pin of one chip, in the order of its ChipType.
using Pins = std::uint32_t;

constexpr Pins pin_if(bool condition, int pin) {
    return condition ? Pins{1} << pin : 0;
}

// A byte that a chip puts on the bus, and which of its bits are only a guess.
struct ChipByte {
    std::uint8_t data = 0xFF;
    std::uint8_t floating_bits = 0xFF;
};

enum class PinKind {
    input,
    output,
    interrupt_output,  // only ever pulls low
    port,              // an input, or an output that a program reads back from its latch
    pulled_up_port,    // the same, but a program always reads the pin
    edge_input,        // a program sees only a flag that an edge has set
    edge_input_or_output,
    jumper,
};

struct PinType {
    std::string field;  // in a profile; the pins of a port share one
    PinKind kind = PinKind::input;
    int package_pin = 0;  // 0 where the model stands for no one chip
    // Where a program finds the pin's level, or the flag of its edge.
    int reg = -1;
    std::uint8_t mask = 0;
    int clearing_reg = -1;   // a read of it clears that flag
    int interrupt_pin = -1;  // the output that the flag can pull low

    bool is_port() const { return kind == PinKind::port || kind == PinKind::pulled_up_port; }
    bool senses_edges() const { return reg >= 0 && !is_port(); }
    bool can_drive() const { return kind != PinKind::input && kind != PinKind::edge_input; }
    bool can_listen() const { return kind != PinKind::output && kind != PinKind::interrupt_output; }
};

// What the data sheet's first page says.
struct ChipType {
    std::string name;   // in a profile
    int registers = 0;  // a power of two, if it is on the bus
    std::vector<PinType> pins;
    bool has_reset = false;

    // Adds `count` pins like `first`, on rising package pins and bits.
    ChipType with(PinType first, int count = 1) const {
        ChipType type = *this;
        for (; count > 0; --count) {
            type.pins.push_back(first);
            first.package_pin += first.package_pin != 0 ? 1 : 0;
            first.mask <<= 1;
        }
        return type;
    }
};

// What a chip needs to know of the board that it is on. It outlives every copy of the chip.
struct Surroundings {
    double clock_hz = 0;
    const LabSetup* lab = nullptr;
};

// A chip with state is a value, and has these members or its own. It is not clocked: it is told
// when an input changes, when the CPU selects it, and when its next event is due. Loop skipping
// takes equal values to have equal futures until their next event.
struct ChipDefaults {
    void power_on(const Surroundings& /*board*/) {}
    void reset() {}
    void fit_plug() {}

    // A wire is high unless some chip pulls it low. Inputs hold from the start of cycle `from`.
    Pins pulled_low() const { return 0; }
    Pins driven_high() const { return 0; }
    void set_inputs(Pins /*levels*/, Cycle /*from*/) {}
    Pins ignored_inputs() const { return 0; }  // whose edges change nothing at present
    void set_contacts(Contacts /*closed*/) {}

    ChipByte peek(int /*reg*/) const { return {}; }
    bool is_changed_by_read(int /*reg*/) const { return false; }
    void read(int /*reg*/, Cycle /*cycle*/) {}
    void write(int /*reg*/, std::uint8_t /*data*/, Cycle /*cycle*/) {}

    Cycle next_event(Cycle /*after*/) const { return never; }
    void run_events(Cycle /*until*/) {}

    bool hangs_on_analog_input() const { return false; }

    bool operator==(const ChipDefaults&) const = default;
};

}  // namespace kitrig::emu::inline chips
