#pragma once

#include <cstdint>

namespace kitrig::emu::inline chips {

// One half of an MC6821: a port, its two control lines and its interrupt output.
class PiaSide {
public:
    enum class Kind : std::uint8_t { a, b };

    // Bits of the control register.
    static constexpr std::uint8_t c1_enable = 0x01;
    static constexpr std::uint8_t c1_rising = 0x02;
    static constexpr std::uint8_t data_selected = 0x04;
    static constexpr std::uint8_t c2_enable = 0x08;
    static constexpr std::uint8_t c2_rising = 0x10;
    static constexpr std::uint8_t c2_is_output = 0x20;
    static constexpr std::uint8_t c2_flag = 0x40;
    static constexpr std::uint8_t c1_flag = 0x80;
    static constexpr std::uint8_t flags = c1_flag | c2_flag;

    static constexpr std::uint8_t c2_mode_bits = 0x38;
    static constexpr std::uint8_t c2_handshake = 0x20;
    static constexpr std::uint8_t c2_pulse = 0x28;
    static constexpr std::uint8_t c2_held_low = 0x30;

    explicit PiaSide(Kind kind) : kind_(kind) {}

    void reset();

    std::uint8_t peek_data() const;
    std::uint8_t read_data();
    bool is_changed_by_reading_data() const {
        return has(data_selected) && ((control_ & flags) != 0 || (kind_ == Kind::a && strobes()));
    }
    void write_data(std::uint8_t data);
    std::uint8_t control() const { return control_; }
    void write_control(std::uint8_t data);
    // The bits of peek_data() that come from inputs with no pull-up inside the chip.
    std::uint8_t unpulled_bits() const;

    void set_inputs(std::uint8_t port, bool c1, bool c2) {
        port_pins_ = port;
        if (c1 != c1_pin_) {
            change_c1(c1);
        }
        if (c2 != c2_pin_) {
            change_c2(c2);
        }
    }

    // A pin that the chip does not drive is given as 1.
    std::uint8_t port_output() const { return output_ | ~direction_; }
    std::uint8_t driven_bits() const { return direction_; }
    bool c2_output() const { return c2_output_; }
    bool requests_interrupt() const { return has(c1_flag | c1_enable) || has(c2_flag | c2_enable); }
    bool has_c1_flag() const { return has(c1_flag); }
    bool has_c2_flag() const { return has(c2_flag); }

    // A strobe in pulse mode lasts to the end of the first cycle in which the chip is not selected.
    bool is_pulsing() const { return !c2_output_ && c2_mode() == c2_pulse; }
    void end_pulse() { c2_output_ = c2_output_ || is_pulsing(); }

    bool operator==(const PiaSide&) const = default;

private:
    bool has(std::uint8_t bits) const { return (control_ & bits) == bits; }
    std::uint8_t c2_mode() const { return control_ & c2_mode_bits; }
    bool strobes() const { return c2_mode() == c2_handshake || c2_mode() == c2_pulse; }
    void strobe() { c2_output_ = c2_output_ && !strobes(); }
    void change_c1(bool level);
    void change_c2(bool level);

    Kind kind_;
    std::uint8_t output_ = 0;
    std::uint8_t direction_ = 0;
    std::uint8_t control_ = 0;
    std::uint8_t port_pins_ = 0xFF;
    bool c1_pin_ = true;
    bool c2_pin_ = true;
    bool c2_output_ = true;
};

// The peripheral interface adapter. A register number is RS1:RS0. Outputs change at the end of the
// cycle that causes it; on the real chip the strobe on CB2 comes half a cycle later.
struct Mc6821 {
    PiaSide a{PiaSide::Kind::a};
    PiaSide b{PiaSide::Kind::b};

    void reset();
    std::uint8_t peek(int reg) const;
    std::uint8_t read(int reg);
    void write(int reg, std::uint8_t data);

    // False where read() would do no more than peek().
    bool is_changed_by_read(int reg) const {
        return is_pulsing() || (!is_control(reg) && side(reg).is_changed_by_reading_data());
    }
    bool is_pulsing() const { return a.is_pulsing() || b.is_pulsing(); }
    void end_pulses();

    static constexpr bool is_control(int reg) { return (reg & 1) != 0; }
    PiaSide& side(int reg) { return (reg & 2) != 0 ? b : a; }
    const PiaSide& side(int reg) const { return (reg & 2) != 0 ? b : a; }

    bool operator==(const Mc6821&) const = default;
};

}  // namespace kitrig::emu::inline chips
