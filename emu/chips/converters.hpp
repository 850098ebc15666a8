#pragma once

#include <algorithm>

#include "emu/chips/chip.hpp"

// RESET clears both converters, so that a reference which joins a board there finds the same state.

namespace kitrig::emu::inline chips {

// An ADC0804 with what LabSetup puts on its input. On the bus it has a register for data and one
// with INTR in bit 7. On ports its CS is grounded. It is ideal: a real one runs on an RC clock, and
// may be a step off.
class Adc0804Chip : public ChipDefaults {
public:
    enum Pin { data0 = 0, start = 8, done, output_enable };
    enum Register { data, status };

    static const ChipType& type();

    explicit Adc0804Chip(bool is_read_grounded)
        : is_read_grounded_(is_read_grounded), is_read_low_(is_read_grounded) {}

    void power_on(const Surroundings& board);
    void reset();

    Pins pulled_low() const { return (is_read_low_ ? result_ ^ 0xFF : 0) | pin_if(is_done_, done); }
    Pins driven_high() const { return is_read_low_ ? result_ : 0; }
    void set_inputs(Pins levels, Cycle from);
    void set_contacts(Contacts closed);

    ChipByte peek(int reg) const;
    bool is_changed_by_read(int reg) const { return reg == data; }
    void read(int reg, Cycle cycle);
    void write(int reg, std::uint8_t byte, Cycle cycle);

    Cycle next_event(Cycle /*after*/) const { return std::min(done_at_, setting_until_); }
    void run_events(Cycle until);

    bool hangs_on_analog_input() const { return first_conversion_ != never; }

    bool operator==(const Adc0804Chip&) const = default;

private:
    void start_conversion(Cycle cycle);
    void abandon_conversion();
    void follow_read_pin();

    const AdcSetup* setup_ = nullptr;
    double clock_hz_ = 0;
    Cycle done_at_ = never;
    Cycle setting_until_ = never;  // of INTR
    std::uint8_t converting_ = 0;
    std::uint8_t result_ = 0;
    bool is_done_ = false;  // INTR is low
    bool is_read_grounded_;
    bool is_read_low_;
    bool is_start_low_ = false;
    unsigned ladder_code_ = 0;
    // A wave begins at the first conversion. The latest is kept so that no state seems to repeat.
    Cycle first_conversion_ = never;
    Cycle latest_conversion_ = never;
};

// A DAC0830 on the bus. Its "pins" are the code in its second latch, for a probe to sense.
class Dac0830Chip : public ChipDefaults {
public:
    static const ChipType& type();

    void reset() { input_ = code_ = 0; }
    Pins pulled_low() const { return code_ ^ 0xFF; }
    void write(int reg, std::uint8_t byte, Cycle /*cycle*/) {
        if (reg == 0) {
            input_ = byte;
        } else {
            code_ = input_;
        }
    }

    bool operator==(const Dac0830Chip&) const = default;

private:
    std::uint8_t input_ = 0;
    std::uint8_t code_ = 0;
};

}  // namespace kitrig::emu::inline chips
