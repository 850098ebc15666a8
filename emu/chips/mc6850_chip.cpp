#include "emu/chips/mc6850_chip.hpp"

#include <cmath>

namespace kitrig::emu::inline chips {

const ChipType& Mc6850Chip::type() {
    static const ChipType acia = ChipType{"mc6850", 2}.with({"irq", PinKind::interrupt_output, 7});
    return acia;
}

void Mc6850Chip::power_on(const Surroundings& board) {
    ticks_per_cycle_ = connector_.baud_clock_hz / board.clock_hz;
    acia_.set_cts(connector_.cts_high);
    acia_.set_dcd(connector_.dcd_high);
    follow_outputs(0);
}

void Mc6850Chip::write(int reg, std::uint8_t data, Cycle cycle) {
    const auto now = static_cast<Mc6850::Tick>(static_cast<double>(cycle + 1) * ticks_per_cycle_);
    acia_.write(reg, data, now);
    last_write_ = cycle;
    follow_outputs(now);
    next_event_ = std::max(next_event_, cycle + 1);
}

void Mc6850Chip::run_events(Cycle until) {
    while (next_event_ <= until) {
        const Mc6850::Tick now = acia_.next_event();
        acia_.run_next_event();
        follow_outputs(now);
    }
}

void Mc6850Chip::follow_outputs(Mc6850::Tick now) {
    if (connector_.has_plug) {
        acia_.set_cts(acia_.rts());
        acia_.set_dcd(acia_.rts());
        acia_.set_rxd(acia_.txd(), now);
    }
    const Mc6850::Tick next = acia_.next_event();
    const bool is_coming = next != Mc6850::no_event && ticks_per_cycle_ > 0;
    next_event_ = is_coming ? std::llround(std::ceil(next / ticks_per_cycle_)) : never;
}

}  // namespace kitrig::emu::inline chips
