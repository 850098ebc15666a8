#pragma once

#include <optional>
#include <vector>

#include "host/checks/replay/contact_tally.hpp"
#include "host/checks/replay/pause_watch.hpp"
#include "host/checks/replay/reset_watch.hpp"
#include "host/io/captures/contact_filter.hpp"
#include "host/lockstep/lockstep.hpp"

namespace kitrig::replay {

// The longest pulse on a key's wire that a healthy board may ignore.
Time longest_doubtful_pulse(const Profile& profile);

// What follows from one view of which pulses were real.
struct Reading {
    lockstep::Lockstep lockstep;
    ContactTally tally;
    PauseWatch pauses;
    ResetWatch resets;

    void feed(const Sample& sample);
};

// Follows a capture, taking spikes for noise and bounce for real. Where the board then leaves the
// reference, it goes back and tries the recent pulses the other way.
class PulseSearch {
public:
    PulseSearch(const Reference& reference, Time jitter);

    void feed(const captures::FilteredSample& sample);
    bool has_stopped() const { return current_.value().lockstep.has_stopped(); }
    std::optional<lockstep::Position> position() const {
        return current_.value().lockstep.position();
    }
    // The reading that followed the board furthest.
    Reading& finish();

private:
    using Belief = std::vector<Sample>;  // one sample for each of `recent_`

    void move_checkpoints();
    bool revise();
    std::vector<Belief> alternatives_before(Time divergence) const;
    void add_single_flips(Time from, Time until, std::vector<Belief>& alternatives) const;
    Reading follow(const Belief& belief) const;

    Time longest_pulse_;
    Time reset_lag_;
    std::optional<Reading> older_;  // just before `recent_`
    std::optional<Reading> newer_;  // after the first `newer_count_` of it
    std::optional<Reading> current_;
    std::size_t newer_count_ = 0;
    std::vector<captures::FilteredSample> recent_;
    Belief belief_;
    std::optional<Time> stopped_at_;
    bool has_given_up_ = false;
};

}  // namespace kitrig::replay
