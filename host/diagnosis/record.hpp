#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/model/profile.hpp"
#include "host/model/sample.hpp"

namespace kitrig::diagnosis {

// The sensed lines from `start`, in seconds, until the next state.
struct LineState {
    double start = 0;
    emu::Lines lines = 0;
};

// The time from one change of the contacts to the next, or a piece of a long wait.
struct KeyInterval {
    double start = 0;
    double end = 0;
    std::vector<Sample> changes;  // of the contacts; several if they bounce
    bool is_in_reset = false;
    bool follows_reset = false;
};

// What the probe saw from the first RESET on, for as long as keys were typed.
struct Record {
    Record(std::span<const Sample> samples, const Profile& profile, Time probe_jitter);

    // The state at `time`, or the first.
    std::size_t state_at(double time) const;
    std::optional<double> first_edge_after(double time) const;
    std::size_t interval_at(Time time) const;

    double jitter;
    std::vector<LineState> states;
    std::vector<KeyInterval> intervals;
    std::optional<double> scan_period;  // after the first RESET
};

// The time after which the last slots repeat, if they do.
std::optional<double> scan_period_of(std::span<const LineState> states);

}  // namespace kitrig::diagnosis
