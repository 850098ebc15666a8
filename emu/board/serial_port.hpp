#pragma once

#include <cstdint>

#include "emu/base/never.hpp"
#include "emu/chips/mc6850.hpp"
#include "emu/circuit/board_spec.hpp"

namespace kitrig::emu::inline board {

// The ACIA with its baud clock and whatever is on its connector.
class SerialPort {
public:
    SerialPort(const SerialWiring& wiring, double clock_hz);

    const Mc6850& acia() const { return acia_; }
    bool requests_interrupt() const { return requests_interrupt_; }
    Cycle next_event() const { return next_event_; }

    std::uint8_t read(int reg);
    void write(int reg, std::uint8_t data, Cycle cycle);
    void run_next_event();

    bool operator==(const SerialPort&) const = default;

private:
    void follow_outputs(Mc6850::Tick now);

    Mc6850 acia_;
    double ticks_per_cycle_;
    bool has_loopback_;
    bool requests_interrupt_ = false;
    Cycle next_event_ = never;
    // What a write does depends on the baud clock's phase, so no state after one equals one before.
    Cycle last_write_ = -1;
};

}  // namespace kitrig::emu::inline board
