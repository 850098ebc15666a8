#include "emu/chips/mc6821.hpp"

namespace kitrig::emu::inline chips {

void PiaSide::reset() {
    output_ = 0;
    direction_ = 0;
    control_ = 0;
    c2_output_ = true;
}

std::uint8_t PiaSide::peek_data() const {
    if (!has(data_selected)) {
        return direction_;
    }
    // Port A reads its pins even where it drives them. Port B reads its outputs from the latch.
    return kind_ == Kind::a ? port_pins_ : (output_ & direction_) | (port_pins_ & ~direction_);
}

std::uint8_t PiaSide::read_data() {
    if (has(data_selected)) {
        control_ &= ~flags;
        if (kind_ == Kind::a) {
            strobe();
        }
    }
    return peek_data();
}

void PiaSide::write_data(std::uint8_t data) {
    if (!has(data_selected)) {
        direction_ = data;
        return;
    }
    output_ = data;
    if (kind_ == Kind::b) {
        strobe();
    }
}

void PiaSide::write_control(std::uint8_t data) {
    const std::uint8_t old_mode = c2_mode();
    control_ = (control_ & flags) | (data & ~flags);
    if (has(c2_is_output)) {
        control_ &= ~c2_flag;
    }
    if (c2_mode() != old_mode) {
        c2_output_ = c2_mode() != c2_held_low;
    }
}

std::uint8_t PiaSide::unpulled_bits() const {
    return kind_ == Kind::b && has(data_selected) ? ~direction_ : 0;
}

void PiaSide::change_c1(bool level) {
    c1_pin_ = level;
    if (level != has(c1_rising) || has(c1_flag)) {
        return;
    }
    control_ |= c1_flag;
    if (c2_mode() == c2_handshake) {
        c2_output_ = true;
    }
}

void PiaSide::change_c2(bool level) {
    c2_pin_ = level;
    if (!has(c2_is_output) && level == has(c2_rising)) {
        control_ |= c2_flag;
    }
}

void Mc6821::reset() {
    a.reset();
    b.reset();
}

std::uint8_t Mc6821::peek(int reg) const {
    return is_control(reg) ? side(reg).control() : side(reg).peek_data();
}

std::uint8_t Mc6821::read(int reg) {
    return is_control(reg) ? side(reg).control() : side(reg).read_data();
}

void Mc6821::write(int reg, std::uint8_t data) {
    if (is_control(reg)) {
        side(reg).write_control(data);
    } else {
        side(reg).write_data(data);
    }
}

void Mc6821::end_pulses() {
    a.end_pulse();
    b.end_pulse();
}

}  // namespace kitrig::emu::inline chips
