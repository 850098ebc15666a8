#pragma once

#include <cstdint>

#include "emu/board/address_map.hpp"
#include "emu/board/tape_player.hpp"
#include "emu/chips/adc0804.hpp"

namespace kitrig::emu::inline board {

// The equipment that has state: an ADC, a DAC on the bus, and a tape. Switches are mere contacts,
// and LEDs, a speaker or a DAC on a port are mere sensed lines.
class Equipment {
public:
    // The profile must outlive every copy.
    explicit Equipment(const BoardSpec& spec);

    // If not, it need be told only of a read of the cassette input's flag.
    bool is_active() const { return is_active_; }
    bool is_tape_flag(Route chip) const { return chip.code == tape_flag_; }

    // The program has used the ADC since RESET, or is waiting for a tape.
    bool hangs_on_analog_input() const { return first_conversion_ != never || tape_.is_awaited(); }

    // RESET clears it all, so that a reference which joins a board there finds the same state.
    void reset();
    void set_contacts(Contacts closed);
    void follow_pins(Pins levels, Cycle from);

    Pins pulled_low() const { return pulled_low_; }
    Pins driven_pins() const;
    std::uint8_t dac_code() const { return dac_code_; }

    // The converters on the bus. A read gives only the bits of readable_bits().
    static std::uint8_t readable_bits(Route converter);
    std::uint8_t peek(Route converter) const;
    // These two are told of every access to a chip.
    void note_read(Route chip, Cycle cycle);
    void note_write(Route chip, std::uint8_t data, Cycle cycle);

    Cycle next_event() const { return std::min(adc_.next_event(), tape_.next_event()); }
    void run_events(Cycle cycle);

    bool operator==(const Equipment&) const = default;

private:
    const LabSetup& setup() const { return spec_->lab; }
    void start_conversion(Cycle cycle);
    void update_pins();

    const BoardSpec* spec_;
    bool is_active_;
    std::uint16_t tape_flag_ = Route::empty;
    Adc0804 adc_;
    bool is_start_low_ = false;
    bool is_read_low_ = false;
    unsigned ladder_code_ = 0;
    // A wave begins at the first conversion. The latest is kept so that no state seems to repeat.
    Cycle first_conversion_ = never;
    Cycle latest_conversion_ = never;
    std::uint8_t dac_input_ = 0;
    std::uint8_t dac_code_ = 0;
    TapePlayer tape_;
    Pins pulled_low_ = 0;
};

}  // namespace kitrig::emu::inline board
