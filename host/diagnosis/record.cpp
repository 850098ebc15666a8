#include "host/diagnosis/record.hpp"

#include <algorithm>

namespace kitrig::diagnosis {
namespace {

constexpr double longest_stretch_cycles = 250'000;
constexpr double longest_bounce = 1e-3;
// More changes than this in quick succession are the fast link's.
constexpr std::size_t most_bounces = 32;

bool holds_reset(const Sample& sample) {
    return (sample.contacts & emu::contact_bit(emu::reset_contact)) != 0;
}

// Leaves out a spike that returns to the level before it.
void add_level(std::vector<Level>& levels, Level level, double longest_spike) {
    const std::size_t count = levels.size();
    if (count >= 2 && levels[count - 2].lines == level.lines &&
        level.start - levels.back().start <= longest_spike) {
        levels.pop_back();
    } else if (count == 0 || levels.back().lines != level.lines) {
        levels.push_back(level);
    }
}

}  // namespace

Record::Record(std::span<const Sample> samples, const Profile& profile, Time probe_jitter)
    : jitter(to_seconds(probe_jitter)) {
    Sample last_change;
    for (auto sample = std::find_if(samples.begin(), samples.end(), holds_reset);
         sample != samples.end(); ++sample) {
        const double time = to_seconds(sample->time);
        add_level(levels, {time, sample->lines & emu::port_lines}, 2 * jitter);
        const bool is_change = sample->contacts != last_change.contacts;
        if (!stretches.empty()) {
            stretches.back().end = time;
        }
        // The wait for the CPU to leave reset is never cut, so that it can be measured.
        const auto cycles_run = [&] {
            const Stretch& last = stretches.back();
            const double from =
                last.follows_reset ? first_edge_after(last.start).value_or(time) : last.start;
            return (time - from) * profile.clock_hz;
        };
        if (stretches.empty() ||
            (is_change ? to_seconds(sample->time - last_change.time) > longest_bounce
                       : cycles_run() > longest_stretch_cycles)) {
            stretches.push_back({time, time});
        }
        Stretch& stretch = stretches.back();
        stretch.is_in_reset = holds_reset(*sample);
        if (is_change) {
            stretch.follows_reset = holds_reset(last_change) && !stretch.is_in_reset;
            stretch.changes.push_back(*sample);
            last_change = *sample;
        }
        if (stretch.changes.size() > most_bounces) {
            stretches.pop_back();
            break;
        }
    }
    const auto scan = std::find_if(stretches.begin(), stretches.end(),
                                   [](const Stretch& each) { return each.follows_reset; });
    if (scan != stretches.end()) {
        const std::size_t first = level_at(scan->start);
        scan_period = scan_period_of(std::span(levels).subspan(first, level_at(scan->end) - first));
    }
}

std::size_t Record::level_at(double time) const {
    const auto after = std::partition_point(
        levels.begin() + 1, levels.end(), [time](const Level& each) { return each.start <= time; });
    return after - levels.begin() - 1;
}

std::optional<double> Record::first_edge_after(double time) const {
    const std::size_t next = level_at(time) + 1;
    return next < levels.size() ? std::optional(levels[next].start) : std::nullopt;
}

std::size_t Record::stretch_at(Time time) const {
    const auto has_ended = [time](const Stretch& each) { return each.end <= to_seconds(time); };
    return std::partition_point(stretches.begin(), stretches.end(), has_ended) - stretches.begin();
}

// Slots are told from ghosts and gaps by their share of the longest, since the clock may be wrong.
std::optional<double> scan_period_of(std::span<const Level> levels) {
    const auto length_before = [&](std::size_t index) {
        return levels[index - 1].start - levels[index - 2].start;
    };
    double longest = 0;
    for (std::size_t index = levels.size(); index > levels.size() / 2 + 1; --index) {
        longest = std::max(longest, length_before(index));
    }
    std::vector<Level> slots;
    for (std::size_t index = levels.size(); index > 1; --index) {
        if (length_before(index) >= 0.4 * longest) {
            slots.push_back(levels[index - 2]);
        }
    }
    // Latest first, and without the start-up.
    slots.resize(slots.size() * 7 / 8);
    const auto is_same = [](const Level& one, const Level& other) {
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
