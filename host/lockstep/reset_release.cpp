#include "host/lockstep/reset_release.hpp"

#include <algorithm>

namespace kitrig::lockstep {
namespace {

// When the lines first leave the levels that they have at `from`, for longer than a spike.
std::optional<double> first_activity(const Observation& observation, double from,
                                     double longest_spike) {
    const std::span<const Sample> samples = observation.samples();
    auto sample = std::ranges::upper_bound(samples, from_seconds(from), {}, &Sample::time);
    sample -= sample == samples.begin() ? 0 : 1;
    const emu::Lines resting = sample->lines & emu::port_lines;
    std::optional<double> left_at;
    for (; sample != samples.end(); ++sample) {
        const double time = to_seconds(sample->time);
        if (left_at && time - *left_at > longest_spike) {
            return left_at;
        }
        if ((sample->lines & emu::port_lines) == resting) {
            left_at.reset();
        } else if (!left_at) {
            left_at = time;
        }
    }
    return left_at && observation.end() - *left_at > longest_spike ? left_at : std::nullopt;
}

}  // namespace

std::optional<ResetRelease> find_reset_release(const Observation& observation, std::size_t release,
                                               double lag, double longest_spike) {
    const auto& changes = observation.contact_changes();
    const double opened = changes[release].time;
    const auto activity = first_activity(observation, opened, longest_spike);
    if (!activity && observation.end() < opened + lag) {
        return std::nullopt;
    }
    const double start = std::min(activity.value_or(opened + lag), opened + lag);
    std::size_t last = release;
    while (!holds_reset(changes[last].contacts) && changes.has(last + 1) &&
           changes[last + 1].time < start) {
        ++last;
    }
    return ResetRelease{last, activity};
}

std::optional<emu::Cycle> cycles_to_first_activity(emu::Board board, emu::Cycle length,
                                                   emu::Cycle limit) {
    const emu::Cycle start = board.now();
    const emu::Lines resting = board.lines() & emu::port_lines;
    std::optional<emu::Cycle> left_at;
    std::vector<emu::Edge> edges;
    for (emu::Cycle span = 4 * length; board.now() < start + limit; span *= 2) {
        edges.clear();
        board.run_until(start + span, edges);
        edges.push_back({board.now(), board.lines()});
        for (const emu::Edge& edge : edges) {
            if (left_at && edge.cycle - *left_at > length) {
                return *left_at - start;
            }
            const bool rests = (edge.lines & emu::port_lines) == resting;
            left_at = rests ? std::nullopt : std::optional(left_at.value_or(edge.cycle));
        }
    }
    return std::nullopt;
}

}  // namespace kitrig::lockstep
