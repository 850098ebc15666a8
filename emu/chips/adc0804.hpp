#pragma once

#include <algorithm>
#include <cstdint>

#include "emu/base/never.hpp"

namespace kitrig::emu::inline chips {

// An ideal 8-bit converter. A real one runs on an RC clock, and may be a step off.
class Adc0804 {
public:
    // WR low abandons a conversion.
    void hold() {
        done_at_ = setting_until_ = never;
        is_done_ = false;
    }

    // WR rises. `fraction` is the input over the full scale.
    void start(Cycle now, Cycle duration, double fraction) {
        hold();
        converting_ = static_cast<std::uint8_t>(std::clamp(fraction * 256 + 0.5, 0.0, 255.0));
        done_at_ = now + duration;
        // INTR is being set for 8 of the converter's clocks, and a conversion takes about 64.
        setting_until_ = done_at_ + std::max<Cycle>(duration / 8, 1);
    }

    // RD low. While it stays so, INTR only pulses.
    void acknowledge() { is_done_ = is_done_ && setting_until_ != never; }

    Cycle next_event() const { return std::min(done_at_, setting_until_); }
    void run_next_event() {
        if (done_at_ == never) {
            setting_until_ = never;
            return;
        }
        done_at_ = never;
        result_ = converting_;
        is_done_ = true;
    }

    // A read from the bus, which is taken to clear INTR even while it is being set.
    std::uint8_t read() {
        if (done_at_ == never) {
            hold();
        }
        return result_;
    }

    std::uint8_t result() const { return result_; }
    bool is_done() const { return is_done_; }  // INTR is low

    bool operator==(const Adc0804&) const = default;

private:
    Cycle done_at_ = never;
    Cycle setting_until_ = never;
    std::uint8_t converting_ = 0;
    std::uint8_t result_ = 0;
    bool is_done_ = false;
};

}  // namespace kitrig::emu::inline chips
