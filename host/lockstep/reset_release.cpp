#include "host/lockstep/reset_release.hpp"

#include <algorithm>

namespace kitrig {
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

std::optional<std::size_t> last_change_in_reset(const Observation& observation, std::size_t release,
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
    return last;
}

}  // namespace kitrig
