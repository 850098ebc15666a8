#pragma once

#include "emu/chips/chip.hpp"
#include "emu/chips/mc6821.hpp"

namespace kitrig::emu::inline chips {

// An MC6821 by its pins.
class Mc6821Chip : public ChipDefaults {
public:
    enum Pin { pa0 = 0, pb0 = 8, ca1 = 16, ca2, cb1, cb2, irqa, irqb };
    enum Register { port_a, control_a, port_b, control_b };

    static const ChipType& type() {
        using enum PinKind;
        static const ChipType pia =
            ChipType{.name = "mc6821", .registers = 4, .has_reset = true}
                .with({"pa", pulled_up_port, 2, port_a, 0x01}, 8)
                .with({"pb", port, 10, port_b, 0x01}, 8)
                .with({"ca1", edge_input, 40, control_a, 0x80, port_a, irqa})
                .with({"ca2", edge_input_or_output, 39, control_a, 0x40, port_a, irqa})
                .with({"cb1", edge_input, 18, control_b, 0x80, port_b, irqb})
                .with({"cb2", edge_input_or_output, 19, control_b, 0x40, port_b, irqb})
                .with({"irqa", interrupt_output, 38})
                .with({"irqb", interrupt_output, 37});
        return pia;
    }

    void reset() { pia_.reset(); }

    Pins pulled_low() const {
        return ((pia_.a.port_output() | pia_.b.port_output() << pb0) ^ 0xFFFF) |
               pin_if(!pia_.a.c2_output(), ca2) | pin_if(!pia_.b.c2_output(), cb2) |
               pin_if(pia_.a.requests_interrupt(), irqa) |
               pin_if(pia_.b.requests_interrupt(), irqb);
    }
    Pins driven_high() const {
        return (pia_.a.driven_bits() | pia_.b.driven_bits() << pb0) & ~pulled_low();
    }
    void set_inputs(Pins levels, Cycle /*from*/) {
        pia_.a.set_inputs(levels >> pa0, has_bit(levels, ca1), has_bit(levels, ca2));
        pia_.b.set_inputs(levels >> pb0, has_bit(levels, cb1), has_bit(levels, cb2));
    }
    Pins ignored_inputs() const {
        return pin_if(pia_.a.has_c1_flag(), ca1) | pin_if(pia_.a.has_c2_flag(), ca2) |
               pin_if(pia_.b.has_c1_flag(), cb1) | pin_if(pia_.b.has_c2_flag(), cb2);
    }

    ChipByte peek(int reg) const {
        return {pia_.peek(reg),
                Mc6821::is_control(reg) ? std::uint8_t{0} : pia_.side(reg).unpulled_bits()};
    }
    bool is_changed_by_read(int reg) const { return pia_.is_changed_by_read(reg); }
    void read(int reg, Cycle cycle) {
        pia_.read(reg);
        time_pulse(cycle);
    }
    void write(int reg, std::uint8_t data, Cycle cycle) {
        pia_.write(reg, data);
        time_pulse(cycle);
    }

    Cycle next_event(Cycle /*after*/) const { return pulse_end_; }
    void run_events(Cycle /*until*/) {
        pia_.end_pulses();
        pulse_end_ = never;
    }

    bool operator==(const Mc6821Chip&) const = default;

private:
    void time_pulse(Cycle access) { pulse_end_ = pia_.is_pulsing() ? access + 2 : never; }

    Mc6821 pia_;
    Cycle pulse_end_ = never;
};

}  // namespace kitrig::emu::inline chips
