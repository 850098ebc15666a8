#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace kitrig::emu::inline chips {

// The asynchronous serial adapter, bit by bit. One clock feeds both directions, and time is
// counted in its periods. Register 0 is control and status, register 1 is data.
class Mc6850 {
public:
    using Tick = std::int64_t;
    static constexpr Tick no_event = std::numeric_limits<Tick>::max();

    static constexpr std::uint8_t receive_full = 0x01;
    static constexpr std::uint8_t transmit_empty = 0x02;
    static constexpr std::uint8_t carrier_lost = 0x04;
    static constexpr std::uint8_t not_clear_to_send = 0x08;
    static constexpr std::uint8_t framing_error = 0x10;
    static constexpr std::uint8_t overrun = 0x20;
    static constexpr std::uint8_t parity_error = 0x40;
    static constexpr std::uint8_t interrupt = 0x80;

    std::uint8_t peek(int reg) const { return reg == 0 ? status() : received_; }
    std::uint8_t read(int reg);
    void write(int reg, std::uint8_t data, Tick now);
    // The chip has no reset pin. Its status is undefined until a master reset, and its data until
    // a character has come.
    bool is_defined(int reg) const { return reg == 0 ? has_been_reset_ : has_received_; }

    Tick next_event() const { return std::min(next_sent_bit_, next_sample_); }
    void run_next_event();

    void set_rxd(bool level, Tick now);
    void set_cts(bool level) { cts_ = level; }
    void set_dcd(bool level);
    bool txd() const;
    bool rts() const;
    bool requests_interrupt() const { return (status() & interrupt) != 0; }

    bool operator==(const Mc6850&) const = default;

private:
    enum class Overrun : std::uint8_t { none, pending, shown };

    bool is_held() const;
    Tick ticks_per_bit() const;
    std::uint8_t status() const;
    void write_control(std::uint8_t data);
    void send_next_bit();
    void sample_next_bit();
    void accept_frame();
    void reset_receiver();

    std::uint8_t control_ = 0;
    bool has_been_reset_ = false;
    bool has_been_released_ = false;
    bool cts_ = false;
    bool dcd_ = false;
    bool has_lost_carrier_ = false;
    bool has_shown_lost_carrier_ = false;

    std::uint8_t to_send_ = 0;
    bool has_data_to_send_ = false;
    std::uint16_t frame_out_ = 0;
    int bits_left_ = 0;
    bool txd_ = true;
    Tick next_sent_bit_ = no_event;

    std::uint8_t received_ = 0;
    bool has_received_ = false;
    std::uint8_t receive_status_ = 0;
    Overrun overrun_ = Overrun::none;
    std::uint16_t frame_in_ = 0;
    int bits_sampled_ = 0;
    bool rxd_ = true;
    Tick next_sample_ = no_event;
};

}  // namespace kitrig::emu::inline chips
