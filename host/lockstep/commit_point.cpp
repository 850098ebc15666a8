#include <algorithm>

#include "host/lockstep/commit.hpp"

namespace kitrig::lockstep {
namespace {

// What must follow a point: about three frames.
constexpr std::size_t changes_of_evidence = 56;
constexpr double seconds_of_evidence = 0.03;

// In a monitor's slot, of 0.5 to 2 ms, the CPU is in a delay loop. The limits leave room around
// that.
constexpr double shortest_usable_slot = 300e-6;
constexpr double longest_usable_slot = 20e-3;
constexpr double quiet_around_point = 1e-3;
// Runs first stop at the middle of the slot by the clock, and then go on to this share of it.
constexpr double share_of_slot = 0.6;

// Without a slot, closures stay open to revision for this long, or up to this many. The limits
// bound time and memory, and were chosen by trial.
constexpr double dark_evidence = 0.2;
constexpr double longest_revision = 3;
constexpr std::size_t most_open_closures = 512;

bool is_near_contact_change(const Observation& observation, double from, double until) {
    const auto changes = observation.contact_changes().items();
    return std::any_of(changes.begin(), changes.end(), [=](const ContactChange& change) {
        return change.time > from - quiet_around_point && change.time < until + quiet_around_point;
    });
}

std::optional<CommitPoint> point_in_slot(const ReferenceRun& base, const Observation& observation) {
    const Track& track = observation.track(display_track);
    if (track.end_index() < changes_of_evidence) {
        return std::nullopt;
    }
    const std::size_t oldest = track.index_at(base.time());
    for (std::size_t index = std::min(track.end_index() - changes_of_evidence,
                                      track.index_at(observation.end() - seconds_of_evidence));
         index > oldest; --index) {
        const double start = track[index].time;
        const double length = track[index + 1].time - start;
        if (track[index].state != dark && length > shortest_usable_slot &&
            length < longest_usable_slot &&
            !is_near_contact_change(observation, start, start + length)) {
            return CommitPoint{start + length / 2, base.clock().cycles_in(length * share_of_slot)};
        }
    }
    return std::nullopt;
}

std::optional<CommitPoint> point_in_the_dark(const ReferenceRun& base,
                                             const Observation& observation) {
    const auto& changes = observation.contact_changes();
    double time = observation.end() - dark_evidence;
    if (changes.has(base.next_contact_change())) {
        const double before_closures = changes[base.next_contact_change()].time - dark_evidence;
        time = std::max(before_closures, observation.end() - longest_revision);
    }
    if (changes.has(base.next_contact_change() + most_open_closures)) {
        time = std::max(time, changes[changes.end_index() - most_open_closures / 2].time);
    } else if (time < base.time() + dark_evidence) {
        return std::nullopt;
    }
    return CommitPoint{time};
}

}  // namespace

std::optional<CommitPoint> find_commit_point(const ReferenceRun& base,
                                             const Observation& observation) {
    const std::optional<CommitPoint> point = point_in_slot(base, observation);
    return point ? point : point_in_the_dark(base, observation);
}

}  // namespace kitrig::lockstep
