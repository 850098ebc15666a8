#pragma once

#include <vector>

#include "host/lockstep/sliding_window.hpp"
#include "host/model/display_state.hpp"
#include "host/model/reference.hpp"
#include "host/model/sample.hpp"

namespace kitrig::lockstep {

// The lines are judged as separate tracks: the display is track 0, and each auxiliary line has its
// own. The state of the display is a DisplayState; an auxiliary line is `line_low` or `line_high`.
using TrackState = DisplayState;
constexpr TrackState line_low = 1;
constexpr TrackState line_high = 2;
constexpr std::size_t display_track = 0;

struct TrackChange {
    double time = 0;
    TrackState state = dark;
};
using Track = SlidingWindow<TrackChange>;

struct ContactChange {
    double time = 0;
    emu::Contacts contacts = 0;
};

constexpr bool holds_reset(emu::Contacts contacts) {
    return (contacts & emu::contact_bit(emu::reset_contact)) != 0;
}

// What the probe saw and the comparator has not finished with. Times are in seconds.
class Observation {
public:
    explicit Observation(const Reference& reference);

    void add(const Sample& sample);
    void forget_before(double time, std::size_t first_contact_change);

    double end() const { return end_; }
    std::size_t track_count() const { return tracks_.size(); }
    const Track& track(std::size_t index) const { return tracks_[index]; }
    const SlidingWindow<ContactChange>& contact_changes() const { return contact_changes_; }
    std::span<const Sample> samples() const { return samples_.items(); }

    int line_of(std::size_t track) const { return aux_line_numbers_[track - 1]; }
    TrackState state_of(std::size_t track, emu::Lines lines) const {
        if (track == display_track) {
            return decode_(lines);
        }
        return (lines >> line_of(track) & 1) != 0 ? line_high : line_low;
    }

private:
    DisplayDecoder decode_;
    std::vector<int> aux_line_numbers_;
    std::vector<Track> tracks_;
    SlidingWindow<ContactChange> contact_changes_;
    SlidingWindow<Sample> samples_;
    emu::Contacts contacts_ = 0;
    double end_ = 0;
};

}  // namespace kitrig::lockstep
