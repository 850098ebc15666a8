#include "host/checks/doctor/key_response.hpp"

#include <algorithm>
#include <bit>
#include <set>

#include "host/drive/start_watch.hpp"

namespace kitrig::doctor {
namespace {

constexpr Time longest_skew = std::chrono::microseconds(9);  // one tick of the probe
constexpr Time slack = std::chrono::milliseconds(5);
constexpr Time longest_reset_lag = std::chrono::seconds(10);  // that any profile can allow

struct Level {
    emu::Lines lines;
    Time length;
};

// The states of the sensed lines between two moments, with the first and last cut short and
// without spikes.
std::vector<Level> levels_between(const std::vector<Sample>& samples, Time from, Time to) {
    std::vector<Level> levels;
    for (std::size_t next = 1; next < samples.size(); ++next) {
        const Sample& sample = samples[next - 1];
        const Time length = std::min(samples[next].time, to) - std::max(sample.time, from);
        const emu::Lines lines = sample.lines & emu::port_lines;
        if (length <= Time{0}) {
            continue;
        }
        if (const std::size_t count = levels.size();
            count >= 2 && levels[count - 2].lines == lines && levels.back().length < longest_skew) {
            levels.pop_back();
        }
        if (levels.empty() || levels.back().lines != lines) {
            levels.push_back({lines, Time{0}});
        }
        levels.back().length += length;
    }
    return levels;
}

// Slots fill most of a scan, so the state that is on half way through the sorted time is one.
std::vector<emu::Lines> slots_of(const std::vector<Level>& levels, std::size_t digits) {
    std::vector<Time> lengths;
    Time rest{0};
    for (const Level& level : levels) {
        lengths.push_back(level.length);
        rest += level.length / 2;
    }
    std::sort(lengths.begin(), lengths.end());
    Time typical{0};
    for (auto length = lengths.begin(); length != lengths.end() && rest > Time{0}; ++length) {
        typical = *length;
        rest -= typical;
    }
    std::vector<emu::Lines> slots;
    for (const Level& level : levels) {
        if (level.length > typical / 3) {
            slots.push_back(level.lines);
        }
    }
    return slots.size() < 2 * digits ? std::vector<emu::Lines>{} : slots;
}

// Edges that come together may straddle a tick, and show a state that the board never had.
bool may_be_skew(emu::Lines before, const Level& level, emu::Lines after) {
    return level.length < longest_skew && ((level.lines ^ before) & ~(before ^ after)) == 0;
}

void note_steps(const std::vector<Level>& levels, KeyResponse& response) {
    std::set<std::pair<emu::Lines, emu::Lines>> steps;
    std::size_t before = 0;
    for (std::size_t now = 0; now < levels.size(); ++now) {
        response.seen_high |= levels[now].lines;
        if (now + 1 < levels.size() &&
            !may_be_skew(levels[before].lines, levels[now], levels[now + 1].lines)) {
            steps.emplace(levels[before].lines, levels[now].lines);
            before = now;
        }
    }
    response.steps.assign(steps.begin(), steps.end());
}

// Returns the true times of the closure and of the opening.
std::pair<Time, Time> tap(Probe& probe, emu::Contact contact, Time hold,
                          std::vector<Sample>& samples) {
    const Time start = probe.earliest_start();
    probe.set_contact(start, contact, true);
    probe.set_contact(start + hold, contact, false);
    for (Time until = start + hold; probe.has_queued_changes(); until += slack) {
        probe.read_until(until, samples);
    }
    const auto is_closed = [&](const Sample& sample) {
        return (sample.contacts & emu::contact_bit(contact)) != 0;
    };
    const auto closure = std::find_if(samples.begin(), samples.end(), is_closed);
    const auto opening = std::find_if_not(closure, samples.end(), is_closed);
    const auto times = opening == samples.end() ? std::pair(start, start + hold)
                                                : std::pair(closure->time, opening->time);
    return times;
}

// Reads on until the CPU has left reset and the PROM has had time to start. Gives the moment at
// which the lines first changed.
std::optional<Time> await_start_up(Probe& probe, const Profile& profile, Time released, Time gap,
                                   std::vector<Sample>& samples) {
    std::size_t next = samples.size();
    while (next > 1 && samples[next - 1].time > released) {
        --next;
    }
    drive::StartWatch watch(profile, {released, samples[next - 1].lines});
    while (!watch.started() && samples.back().time < released + longest_reset_lag + gap) {
        probe.read_until(samples.back().time + slack, samples);
        for (; next < samples.size(); ++next) {
            watch.feed(samples[next]);
        }
    }
    // The deadline holds one gap of the profile's, and `gap` is two.
    probe.read_until(watch.deadline() + gap / 2, samples);
    return watch.started();
}

}  // namespace

KeyResponse observe_key(Probe& probe, const Profile& profile, std::optional<emu::Contact> key) {
    const auto doubled = [&](emu::Cycle cycles) {
        return from_seconds(2 * static_cast<double>(cycles) / profile.clock_hz);
    };
    const Time gap = doubled(profile.key_timing.gap);
    const std::size_t digits = profile.display.digit_lines.size();
    const Time reset_lag = profile.reset_timing.press_delay + slack;

    KeyResponse response;
    std::vector<Sample> samples;
    // Whether the lines stand still is watched only without a key.
    const Time reset_hold = reset_lag + (key ? Time{0} : gap / 2);
    const auto reset = tap(probe, emu::reset_contact, reset_hold, samples);
    if (const auto started = await_start_up(probe, profile, reset.second, gap, samples)) {
        response.start_delay = *started - reset.second;
    }
    response.reset_stills_lines =
        levels_between(samples, reset.first + reset_lag, reset.second).size() < digits;

    Time from = samples.back().time;
    Time settled = from;
    if (key) {
        const auto press = tap(probe, *key, doubled(profile.key_timing.hold), samples);
        from = press.first;
        settled = press.second + gap;
    }
    const Time end = settled + gap * 3 / 4;
    probe.read_until(end, samples);
    response.slots = slots_of(levels_between(samples, settled, end), digits);
    note_steps(levels_between(samples, from, end), response);
    return response;
}

int frame_distance(const std::vector<emu::Lines>& observed, const std::vector<emu::Lines>& expected,
                   std::size_t digits, emu::Lines mask) {
    int fewest = static_cast<int>(digits) * std::popcount(mask);
    if (observed.empty() || expected.empty()) {
        return observed.empty() && expected.empty() ? 0 : fewest;
    }
    for (std::size_t first = 0; first < digits; ++first) {
        int bits = 0;
        for (std::size_t slot = 0; slot < digits; ++slot) {
            bits += std::popcount((observed[slot] ^ expected[first + slot]) & mask);
        }
        fewest = std::min(fewest, bits);
    }
    return fewest;
}

emu::Lines display_lines(const Profile& profile) {
    emu::Lines lines = 0;
    for (const int line : profile.display.segment_lines) {
        lines |= emu::Lines{1} << line;
    }
    for (const int line : profile.display.digit_lines) {
        lines |= emu::Lines{1} << line;
    }
    return lines;
}

}  // namespace kitrig::doctor
