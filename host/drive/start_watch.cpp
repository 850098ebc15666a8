#include "host/drive/start_watch.hpp"

#include <algorithm>

namespace kitrig::drive {
namespace {

// Longer than a spike, which the probe stretches to a tick.
constexpr Time shortest_level = std::chrono::microseconds(16);
// Room for a PROM that tests its RAM or flashes the display first.
constexpr Time slow_start_up = std::chrono::milliseconds(200);

Time key_gap_of(const Profile& profile) {
    return from_seconds(static_cast<double>(profile.key_timing.gap) / profile.clock_hz);
}

}  // namespace

Time longest_start_up(const Profile& profile) {
    return std::min<Time>(slow_start_up, profile.reset_timing.release_delay) + key_gap_of(profile);
}

StartWatch::StartWatch(const Profile& profile, const Sample& release)
    : allowed_lag_(profile.reset_timing.release_delay),
      key_gap_(key_gap_of(profile)),
      start_up_(longest_start_up(profile)),
      released_(release.time),
      level_{release.time, release.lines & emu::port_lines} {}

void StartWatch::feed(const Sample& sample) {
    if (!has_started_ && sample.time - level_.time >= shortest_level) {
        lines_in_reset_ = lines_in_reset_.value_or(level_.lines);
        has_started_ = level_.lines != lines_in_reset_;
    }
    if (const emu::Lines lines = sample.lines & emu::port_lines;
        !has_started_ && lines != level_.lines) {
        level_ = {sample.time, lines};
    }
}

// The ports first change some time after the CPU has left reset, and at most a key gap is allowed.
Time StartWatch::deadline() const {
    return has_started_ ? std::max(released_, level_.time - key_gap_) + start_up_
                        : released_ + allowed_lag_ + key_gap_;
}

}  // namespace kitrig::drive
