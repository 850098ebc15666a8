#include "emu/chips/mc6850.hpp"

#include <array>
#include <bit>

namespace kitrig::emu::inline chips {
namespace {

constexpr std::uint8_t divider_bits = 0x03;
constexpr std::uint8_t master_reset = 0x03;
constexpr std::uint8_t transmit_mode_bits = 0x60;
constexpr std::uint8_t transmit_interrupt_mode = 0x20;
constexpr std::uint8_t rts_high_mode = 0x40;
constexpr std::uint8_t break_mode = 0x60;
constexpr std::uint8_t receive_interrupt_enable = 0x80;

struct WordFormat {
    enum class Parity { none, even, odd };
    int data_bits;
    Parity parity;
    int stop_bits;

    // The start bit is bit 0 of a frame.
    int first_stop_bit() const { return 1 + data_bits + (parity == Parity::none ? 0 : 1); }
    unsigned data_mask() const { return (1U << data_bits) - 1; }

    unsigned frame(unsigned data) const {
        data &= data_mask();
        if (parity != Parity::none) {
            data |= ((std::popcount(data) & 1) ^ (parity == Parity::odd ? 1 : 0)) << data_bits;
        }
        return (data << 1) | (~0U << first_stop_bit());
    }
};

WordFormat word_format(std::uint8_t control) {
    using Parity = WordFormat::Parity;
    static constexpr std::array<WordFormat, 8> formats{{{7, Parity::even, 2},
                                                        {7, Parity::odd, 2},
                                                        {7, Parity::even, 1},
                                                        {7, Parity::odd, 1},
                                                        {8, Parity::none, 2},
                                                        {8, Parity::none, 1},
                                                        {8, Parity::even, 1},
                                                        {8, Parity::odd, 1}}};
    return formats[(control >> 2) & 7];
}

}  // namespace

std::uint8_t Mc6850::read(int reg) {
    if (reg == 0) {
        has_shown_lost_carrier_ = has_lost_carrier_;
        return status();
    }
    if (has_shown_lost_carrier_) {
        has_lost_carrier_ = has_shown_lost_carrier_ = false;
    }
    // An overrun shows only once the good character before it has been read.
    if (overrun_ == Overrun::pending) {
        overrun_ = Overrun::shown;
    } else {
        overrun_ = Overrun::none;
        receive_status_ &= ~receive_full;
    }
    return received_;
}

void Mc6850::write(int reg, std::uint8_t data, Tick now) {
    if (reg == 0) {
        write_control(data);
    } else if (!is_held()) {
        to_send_ = data;
        has_data_to_send_ = true;
        if (next_sent_bit_ == no_event) {
            next_sent_bit_ = (now / ticks_per_bit() + 1) * ticks_per_bit();
        }
    }
}

void Mc6850::run_next_event() {
    if (next_sent_bit_ <= next_sample_) {
        send_next_bit();
    } else {
        sample_next_bit();
    }
}

void Mc6850::set_rxd(bool level, Tick now) {
    if (rxd_ && !level && next_sample_ == no_event && !is_held() && !dcd_) {
        frame_in_ = 0;
        bits_sampled_ = 0;
        next_sample_ = now + ticks_per_bit() / 2;
    }
    rxd_ = level;
}

void Mc6850::set_dcd(bool level) {
    if (level && !dcd_) {
        has_lost_carrier_ = !is_held();
        has_shown_lost_carrier_ = false;
        reset_receiver();
    }
    dcd_ = level;
}

bool Mc6850::txd() const {
    return is_held() || (txd_ && (control_ & transmit_mode_bits) != break_mode);
}

bool Mc6850::rts() const {
    return !has_been_released_ || (control_ & transmit_mode_bits) == rts_high_mode;
}

bool Mc6850::is_held() const {
    return !has_been_reset_ || (control_ & divider_bits) == master_reset;
}

Mc6850::Tick Mc6850::ticks_per_bit() const {
    static constexpr std::array<Tick, 4> dividers{1, 16, 64, 1};
    return dividers[control_ & divider_bits];
}

std::uint8_t Mc6850::status() const {
    const bool can_send = !is_held() && !has_data_to_send_ && !cts_;
    const bool sender_calls =
        can_send && (control_ & transmit_mode_bits) == transmit_interrupt_mode;
    const bool receiver_calls = (control_ & receive_interrupt_enable) != 0 &&
                                ((receive_status_ & receive_full) != 0 || has_lost_carrier_);
    return receive_status_ | (can_send ? transmit_empty : 0) |
           (dcd_ || has_lost_carrier_ ? carrier_lost : 0) | (cts_ ? not_clear_to_send : 0) |
           (overrun_ == Overrun::shown ? overrun : 0) |
           (sender_calls || receiver_calls ? interrupt : 0);
}

void Mc6850::write_control(std::uint8_t data) {
    control_ = data;
    if ((data & divider_bits) != master_reset) {
        has_been_released_ = has_been_reset_;
        return;
    }
    has_been_reset_ = true;
    has_lost_carrier_ = has_shown_lost_carrier_ = false;
    has_data_to_send_ = false;
    bits_left_ = 0;
    txd_ = true;
    next_sent_bit_ = no_event;
    reset_receiver();
}

void Mc6850::send_next_bit() {
    if (bits_left_ == 0) {
        if (!has_data_to_send_) {
            next_sent_bit_ = no_event;
            return;
        }
        const WordFormat format = word_format(control_);
        frame_out_ = format.frame(to_send_);
        bits_left_ = format.first_stop_bit() + format.stop_bits;
        has_data_to_send_ = false;
    }
    txd_ = (frame_out_ & 1) != 0;
    frame_out_ >>= 1;
    --bits_left_;
    next_sent_bit_ += ticks_per_bit();
}

void Mc6850::sample_next_bit() {
    const bool is_false_start = bits_sampled_ == 0 && rxd_;
    frame_in_ |= (rxd_ ? 1 : 0) << bits_sampled_++;
    if (is_false_start) {
        next_sample_ = no_event;
    } else if (bits_sampled_ > word_format(control_).first_stop_bit()) {
        next_sample_ = no_event;
        accept_frame();
    } else {
        next_sample_ += ticks_per_bit();
    }
}

void Mc6850::accept_frame() {
    if ((receive_status_ & receive_full) != 0) {
        overrun_ = std::max(overrun_, Overrun::pending);
        return;
    }
    const WordFormat format = word_format(control_);
    received_ = (frame_in_ >> 1) & format.data_mask();
    has_received_ = true;
    const unsigned wrong_bits = frame_in_ ^ format.frame(received_);
    const unsigned stop_bit = 1U << format.first_stop_bit();
    receive_status_ = receive_full | ((wrong_bits & stop_bit) != 0 ? framing_error : 0) |
                      ((wrong_bits & (stop_bit - 1)) != 0 ? parity_error : 0);
}

void Mc6850::reset_receiver() {
    receive_status_ = 0;
    overrun_ = Overrun::none;
    next_sample_ = no_event;
}

}  // namespace kitrig::emu::inline chips
