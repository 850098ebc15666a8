#pragma once

#include <optional>
#include <set>
#include <vector>

#include "host/drive/session.hpp"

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
    std::set<std::pair<emu::Lines, emu::Lines>> steps;
    emu::Lines seen_high = 0;
};

class KeyObserver {
public:
    KeyObserver(Probe& probe, const Reference& reference);
    KeyObserver(const KeyObserver&) = delete;

    // Presses RESET and then the key, each for twice as long as the profile asks. A late start is
    // waited for, even beyond what the profile allows. Throws RigError.
    KeyResponse observe(std::optional<emu::Contact> key);

private:
    std::vector<Sample> samples_;  // of the key at hand
    drive::Session session_;
};

// The fewest bits of `mask` in which one frame of `observed` differs from a frame of `expected`.
int frame_distance(const std::vector<emu::Lines>& observed, const std::vector<emu::Lines>& expected,
                   std::size_t digits, emu::Lines mask);

// The segment and digit lines.
emu::Lines display_lines(const Profile& profile);

}  // namespace kitrig::doctor
