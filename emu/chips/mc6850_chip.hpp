#pragma once

#include "emu/chips/chip.hpp"
#include "emu/chips/mc6850.hpp"

namespace kitrig::emu::inline chips {

// An MC6850 with its baud clock and whatever is on its connector.
class Mc6850Chip : public ChipDefaults {
public:
    struct Connector {
        double baud_clock_hz = 0;  // 0: no clock, so nothing is sent or received
        bool cts_high = false;
        bool dcd_high = false;
        bool has_plug = false;  // which joins TxD to RxD, and RTS to CTS and DCD

        bool operator==(const Connector&) const = default;
    };

    static const ChipType& type();

    explicit Mc6850Chip(const Connector& connector) : connector_(connector) {}

    const Connector& connector() const { return connector_; }
    void fit_plug() { connector_.has_plug = true; }
    void power_on(const Surroundings& board);

    Pins pulled_low() const { return pin_if(acia_.requests_interrupt(), 0); }

    ChipByte peek(int reg) const {
        return acia_.is_defined(reg) ? ChipByte{acia_.peek(reg), 0} : ChipByte{};
    }
    bool is_changed_by_read(int /*reg*/) const { return true; }
    void read(int reg, Cycle /*cycle*/) { acia_.read(reg); }
    void write(int reg, std::uint8_t data, Cycle cycle);

    Cycle next_event(Cycle /*after*/) const { return next_event_; }
    void run_events(Cycle until);

    bool operator==(const Mc6850Chip&) const = default;

private:
    void follow_outputs(Mc6850::Tick now);

    Connector connector_;
    Mc6850 acia_;
    double ticks_per_cycle_ = 0;
    Cycle next_event_ = never;
    // What a write does depends on the baud clock's phase, so no state after one equals one before.
    Cycle last_write_ = -1;
};

}  // namespace kitrig::emu::inline chips
