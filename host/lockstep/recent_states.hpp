#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "host/lockstep/observation.hpp"

namespace kitrig::lockstep {

// When the reference has lately been in one state. A stretch is a time in that state with no gap
// long enough to be sure of showing, so the probe may see it as one piece.
struct RecentState {
    TrackState state = dark;
    emu::Cycle first = 0;
    emu::Cycle stretch_start = 0;  // of the latest stretch
    emu::Cycle last = 0;
    emu::Cycle longest_stretch = 0;
    bool is_stretch_matched = false;

    // Of the stretches before the latest that were not found in the observation, and so could still
    // be mistaken for it.
    std::optional<emu::Cycle> unmatched_until;
    emu::Cycle longest_unmatched = 0;

    void begin(emu::Cycle cycle, emu::Cycle unseen_gap) {
        if (cycle - last > unseen_gap) {
            if (!is_stretch_matched) {
                unmatched_until = last;
                longest_unmatched = std::max(longest_unmatched, last - stretch_start);
            }
            stretch_start = cycle;
            is_stretch_matched = false;
        }
        extend(cycle);
    }

    void extend(emu::Cycle cycle) {
        last = cycle;
        longest_stretch = std::max(longest_stretch, last - stretch_start);
    }
};

// One entry a state, so that a fast scan cannot make the list long.
class RecentStates {
public:
    const RecentState* find(TrackState state) const {
        const auto found = std::ranges::find(states_, state, &RecentState::state);
        return found == states_.end() ? nullptr : &*found;
    }

    // The entry of a state that the reference is in at `cycle`.
    RecentState& at(TrackState state, emu::Cycle cycle) {
        const auto found = std::ranges::find(states_, state, &RecentState::state);
        return found != states_.end()
                   ? *found
                   : states_.emplace_back(RecentState{state, cycle, cycle, cycle});
    }

    void forget_before(emu::Cycle cycle) {
        std::erase_if(states_, [cycle](const RecentState& each) { return each.last < cycle; });
    }

    void clear() { states_.clear(); }

private:
    std::vector<RecentState> states_;
};

}  // namespace kitrig::lockstep
