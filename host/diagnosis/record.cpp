#include "host/diagnosis/record.hpp"

#include <algorithm>

#include "host/model/levels.hpp"

namespace kitrig::diagnosis {
namespace {

constexpr double longest_interval_cycles = 250'000;
constexpr double longest_bounce = 1e-3;
// More changes than this in quick succession are the fast link's.
constexpr std::size_t most_bounces = 32;

bool holds_reset(const Sample& sample) {
    return (sample.contacts & emu::contact_bit(emu::reset_contact)) != 0;
}

}  // namespace

Record::Record(std::span<const Sample> samples, const Profile& profile, Time probe_jitter)
    : jitter(to_seconds(probe_jitter)) {
    Sample last_change;
    for (auto sample = std::find_if(samples.begin(), samples.end(), holds_reset);
         sample != samples.end(); ++sample) {
        const double time = to_seconds(sample->time);
        add_level(states, {time, sample->lines & emu::port_lines}, 2 * jitter);
        const bool is_change = sample->contacts != last_change.contacts;
        if (!intervals.empty()) {
            intervals.back().end = time;
        }
        // The wait for the CPU to leave reset is never cut, so that it can be measured.
        const auto cycles_run = [&] {
            const KeyInterval& last = intervals.back();
            const double from =
                last.follows_reset ? first_edge_after(last.start).value_or(time) : last.start;
            return (time - from) * profile.clock_hz;
        };
        if (intervals.empty() ||
            (is_change ? to_seconds(sample->time - last_change.time) > longest_bounce
                       : cycles_run() > longest_interval_cycles)) {
            intervals.push_back({time, time});
        }
        KeyInterval& interval = intervals.back();
        interval.is_in_reset = holds_reset(*sample);
        if (is_change) {
            interval.follows_reset = holds_reset(last_change) && !interval.is_in_reset;
            interval.changes.push_back(*sample);
            last_change = *sample;
        }
        if (interval.changes.size() > most_bounces) {
            intervals.pop_back();
            break;
        }
    }
    const auto scan = std::ranges::find_if(intervals, &KeyInterval::follows_reset);
    if (scan != intervals.end()) {
        const std::size_t first = state_at(scan->start);
        scan_period = scan_period_of(std::span(states).subspan(first, state_at(scan->end) - first));
    }
}

std::size_t Record::state_at(double time) const {
    const auto after =
        std::ranges::upper_bound(states.begin() + 1, states.end(), time, {}, &LineState::start);
    return after - states.begin() - 1;
}

std::optional<double> Record::first_edge_after(double time) const {
    const std::size_t next = state_at(time) + 1;
    return next < states.size() ? std::optional(states[next].start) : std::nullopt;
}

std::size_t Record::interval_at(Time time) const {
    return std::ranges::upper_bound(intervals, to_seconds(time), {}, &KeyInterval::end) -
           intervals.begin();
}

// Slots are told from ghosts and gaps by their share of the longest, since the clock may be wrong.
std::optional<double> scan_period_of(std::span<const LineState> states) {
    const auto length_before = [&](std::size_t index) {
        return states[index - 1].start - states[index - 2].start;
    };
    double longest = 0;
    for (std::size_t index = states.size(); index > states.size() / 2 + 1; --index) {
        longest = std::max(longest, length_before(index));
    }
    std::vector<LineState> slots;
    for (std::size_t index = states.size(); index > 1; --index) {
        if (length_before(index) >= 0.4 * longest) {
            slots.push_back(states[index - 2]);
        }
    }
    // Latest first, and without the start-up.
    slots.resize(slots.size() * 7 / 8);
    const auto is_same = [](const LineState& one, const LineState& other) {
        return one.lines == other.lines;
    };
    for (long step = 1; 2 * step <= std::ssize(slots); ++step) {
        if (std::equal(slots.begin() + step, slots.end(), slots.begin(), is_same)) {
            const long periods = (std::ssize(slots) - 1) / step;
            return (slots.front().start - slots[periods * step].start) /
                   static_cast<double>(periods);
        }
    }
    return std::nullopt;
}

}  // namespace kitrig::diagnosis
