#include "emu/board/serial_port.hpp"

#include <cmath>

namespace kitrig::emu::inline board {

SerialPort::SerialPort(const SerialWiring& wiring, double clock_hz)
    : ticks_per_cycle_(wiring.baud_clock_hz / clock_hz), has_loopback_(wiring.loopback) {
    acia_.set_cts(wiring.cts_high);
    acia_.set_dcd(wiring.dcd_high);
    follow_outputs(0);
}

std::uint8_t SerialPort::read(int reg) {
    const std::uint8_t data = acia_.read(reg);
    requests_interrupt_ = acia_.requests_interrupt();
    return data;
}

void SerialPort::write(int reg, std::uint8_t data, Cycle cycle) {
    const auto now = static_cast<Mc6850::Tick>(static_cast<double>(cycle + 1) * ticks_per_cycle_);
    acia_.write(reg, data, now);
    last_write_ = cycle;
    follow_outputs(now);
    next_event_ = std::max(next_event_, cycle + 1);
}

void SerialPort::run_next_event() {
    const Cycle cycle = next_event_;
    const Mc6850::Tick now = acia_.next_event();
    acia_.run_next_event();
    follow_outputs(now);
    next_event_ = std::max(next_event_, cycle);
}

void SerialPort::follow_outputs(Mc6850::Tick now) {
    if (has_loopback_) {
        acia_.set_cts(acia_.rts());
        acia_.set_dcd(acia_.rts());
        acia_.set_rxd(acia_.txd(), now);
    }
    requests_interrupt_ = acia_.requests_interrupt();
    const Mc6850::Tick next = acia_.next_event();
    const bool is_coming = next != Mc6850::no_event && ticks_per_cycle_ > 0;
    next_event_ = is_coming ? std::llround(std::ceil(next / ticks_per_cycle_)) : never;
}

}  // namespace kitrig::emu::inline board
