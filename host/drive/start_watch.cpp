#include "host/drive/start_watch.hpp"

#include <algorithm>

#include "host/model/key_schedule.hpp"

namespace kitrig::drive {
namespace {

// Longer than a spike, which the probe stretches to a tick.
constexpr Time shortest_level = std::chrono::microseconds(16);
// Room for a PROM that tests its RAM or flashes the display first.
constexpr Time slow_start_up = std::chrono::milliseconds(200);

}  // namespace

Time longest_start_up(const Profile& profile) {
    return std::min<Time>(slow_start_up, profile.reset_timing.release_delay) +
           duration_of(profile.key_timing.gap, profile);
}

StartWatch::StartWatch(const Profile& profile, const Sample& release)
    : allowed_lag_(profile.reset_timing.release_delay),
      key_gap_(duration_of(profile.key_timing.gap, profile)),
      start_up_(longest_start_up(profile)),
      released_(release.time),
      levels_(shortest_level, release.time, release.lines & emu::port_lines) {}

void StartWatch::feed(const Sample& sample) {
    const auto level = levels_.feed(sample.time, sample.lines & emu::port_lines);
    if (level && !has_started_) {
        lines_in_reset_ = lines_in_reset_.value_or(level->lines);
        has_started_ = level->lines != lines_in_reset_;
        started_ = level->start;
    }
}

// The lines first change some time after the CPU has left reset, and at most a key gap is allowed.
Time StartWatch::deadline() const {
    return has_started_ ? std::max(released_, started_ - key_gap_) + start_up_
                        : released_ + allowed_lag_ + key_gap_;
}

}  // namespace kitrig::drive
