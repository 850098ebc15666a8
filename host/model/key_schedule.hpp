#pragma once

#include "host/model/profile.hpp"
#include "host/model/sample.hpp"

namespace kitrig::inline model {

// One key, as drive/typist plays it on a probe and sim::TimedBoard on an emulated board.
struct TimedPress {
    emu::Contact contact = 0;
    Time hold{0};
    Time gap{0};  // until the next key; none after RESET, where the player waits for the scan
};

inline Time duration_of(emu::Cycle cycles, const emu::BoardSpec& board) {
    return from_seconds(static_cast<double>(cycles) / board.clock_hz);
}

inline TimedPress schedule_press(emu::Contact contact, const emu::BoardSpec& board,
                                 const KeyTiming& timing) {
    // Beyond the profile's delay a CPU needs only a few cycles of reset. The rest is chosen.
    constexpr Time reset_hold_margin = std::chrono::milliseconds(7);
    if (contact == emu::reset_contact) {
        return {contact, board.reset_timing.press_delay + reset_hold_margin};
    }
    return {contact, duration_of(timing.hold, board), duration_of(timing.gap, board)};
}

}  // namespace kitrig::inline model
