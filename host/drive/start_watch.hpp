#pragma once

#include <optional>

#include "host/model/levels.hpp"
#include "host/model/profile.hpp"

namespace kitrig::drive {

// From the moment that the CPU leaves reset, the longest that a PROM is given to begin its scan.
Time longest_start_up(const Profile& profile);

// Sees the CPU leave reset, by the first change of the lines that is no spike. A quick board so
// need not be given all the time that its profile allows.
class StartWatch {
public:
    // `release` is the sample in which RESET opens.
    StartWatch(const Profile& profile, const Sample& release);

    void feed(const Sample& sample);

    Time released() const { return released_; }
    std::optional<Time> started() const {
        return has_started_ ? std::optional(started_) : std::nullopt;
    }

    // By when the board should be scanning. It comes nearer once the CPU has started.
    Time deadline() const;
    // The same if what looked like a start was none.
    Time last_deadline() const { return released_ + allowed_lag_ + start_up_; }

private:
    Time allowed_lag_;
    Time key_gap_;
    Time start_up_;
    Time released_;
    LevelFilter levels_;
    std::optional<emu::Lines> lines_in_reset_;
    bool has_started_ = false;
    Time started_{0};
};

}  // namespace kitrig::drive
