#include "host/drive/start_watch.hpp"

#include <algorithm>

#include "host/model/levels.hpp"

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

StartUp watch_start(Session& session, Time patience) {
    StartUp start{session.now()};
    const auto lines = [&] { return session.latest().lines & emu::port_lines; };
    LevelFilter levels(shortest_level, start.released, lines());
    std::optional<emu::Lines> in_reset;
    const auto has_started = [&] {
        if (const auto level = levels.feed(session.now(), lines())) {
            in_reset = in_reset.value_or(level->lines);
            start.started = level->lines != in_reset ? std::optional(level->start) : std::nullopt;
        }
        return start.started.has_value();
    };
    session.wait_for(has_started, start.released + patience);

    const Profile& profile = session.profile();
    const Time latest_start = start.released + profile.reset_timing.release_delay;
    // The lines first change some time after the CPU has left reset, and at most a key gap is
    // allowed.
    const Time gap = session.duration_of(profile.key_timing.gap);
    start.deadline =
        start.started ? std::max(start.released, *start.started - gap) + longest_start_up(profile)
                      : latest_start + gap;
    start.last_deadline = latest_start + longest_start_up(profile);
    return start;
}

}  // namespace kitrig::drive
