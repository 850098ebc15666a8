#pragma once

#include <optional>
#include <vector>

#include "host/model/probe.hpp"
#include "host/model/profile.hpp"

namespace kitrig::doctor {

// What the lines did after RESET and at most one key. Apart from `start_delay` it holds no times,
// so that it is the same whatever the board's clock and the moment of the press.
struct KeyResponse {
    bool reset_stills_lines = false;
    // From the opening of RESET to the first change of the lines, if there is one.
    std::optional<Time> start_delay;
    // The lines in consecutive digit slots, once the display has settled. Empty if it is not
    // scanned.
    std::vector<emu::Lines> slots;
    // Each pair of consecutive states of the lines from the press on, once.
    std::vector<std::pair<emu::Lines, emu::Lines>> steps;
    emu::Lines seen_high = 0;
};

// Presses RESET and then the key, each for twice as long as the profile asks. A late start is
// waited for, even beyond what the profile allows.
KeyResponse observe_key(Probe& probe, const Profile& profile, std::optional<emu::Contact> key);

// The fewest bits of `mask` in which one frame of `observed` differs from a frame of `expected`.
int frame_distance(const std::vector<emu::Lines>& observed, const std::vector<emu::Lines>& expected,
                   std::size_t digits, emu::Lines mask);

// The segment and digit lines.
emu::Lines display_lines(const Profile& profile);

}  // namespace kitrig::doctor
