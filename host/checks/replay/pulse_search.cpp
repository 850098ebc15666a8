#include "host/checks/replay/pulse_search.hpp"

#include <algorithm>

namespace kitrig::replay {
namespace {

using std::chrono::milliseconds;

// A pulse that the board took for a key shows on the display within this time.
constexpr Time longest_effect_delay = milliseconds(100);
// The search can go back this far, which covers a late start after RESET as well,
constexpr Time checkpoint_interval = milliseconds(1500);
// unless a line chatters so fast that this many samples come sooner.
constexpr std::size_t most_samples_between_checkpoints = 100'000;
// Dropping a bounce puts off any divergence a little, and that explains nothing.
constexpr Time least_gain = milliseconds(5);
// More than a press and a release bounce; each costs a run of the reference.
constexpr std::size_t most_alternatives = 32;

std::optional<Time> divergence_time(const Reading& reading) {
    const Check check = lockstep::Lockstep(reading.lockstep).finish();
    return check.divergence ? std::optional(check.divergence->time) : std::nullopt;
}

}  // namespace

// A real press lasts for the profile's hold, and a real RESET for longer than 3 ms.
Time longest_doubtful_pulse(const Profile& profile) {
    return std::min<Time>(
        milliseconds(3),
        from_seconds(static_cast<double>(profile.key_timing.hold) / 2 / profile.clock_hz));
}

void Reading::feed(const Sample& sample) {
    lockstep.feed(sample);
    tally.feed(sample);
    pauses.feed(sample);
    resets.feed(sample);
}

PulseSearch::PulseSearch(const Reference& reference, Time jitter)
    : longest_pulse_(longest_doubtful_pulse(*reference.profile)),
      reset_lag_(reference.profile->reset_timing.release_delay),
      older_({lockstep::Lockstep(reference, jitter),
              {},
              PauseWatch(*reference.profile),
              ResetWatch(*reference.profile, jitter)}),
      newer_(older_),
      current_(older_) {}

void PulseSearch::feed(const captures::FilteredSample& sample) {
    Reading& current = current_.value();
    Sample believed = sample.without_spikes;
    // Were the first RESET wrongly dropped, there would be no divergence to show it.
    if (!current.tally.has_seen_reset()) {
        believed.contacts |= sample.recorded.contacts & emu::contact_bit(emu::reset_contact);
    }
    current.feed(believed);
    if (has_given_up_) {
        return;
    }
    recent_.push_back(sample);
    belief_.push_back(believed);
    if (!current.lockstep.has_stopped()) {
        move_checkpoints();
        return;
    }
    // Alternatives are told apart by what comes after the divergence.
    stopped_at_ = stopped_at_.value_or(believed.time);
    if (believed.time > *stopped_at_ + longest_effect_delay ||
        recent_.size() > 3 * most_samples_between_checkpoints) {
        has_given_up_ = !revise();
        stopped_at_.reset();
    }
}

Reading& PulseSearch::finish() {
    while (!has_given_up_) {
        has_given_up_ = !revise();
    }
    return current_.value();
}

void PulseSearch::move_checkpoints() {
    if (belief_.back().time - belief_[newer_count_].time < checkpoint_interval &&
        belief_.size() - newer_count_ < most_samples_between_checkpoints) {
        return;
    }
    const auto count = static_cast<std::ptrdiff_t>(newer_count_);
    recent_.erase(recent_.begin(), recent_.begin() + count);
    belief_.erase(belief_.begin(), belief_.begin() + count);
    older_.emplace(newer_.value());
    newer_.emplace(current_.value());
    newer_count_ = recent_.size();
}

// Returns whether another belief follows the board further.
bool PulseSearch::revise() {
    const std::optional<Time> divergence = divergence_time(current_.value());
    if (!divergence) {
        return false;
    }
    Time furthest = *divergence + least_gain;
    std::optional<Belief> best;
    for (Belief& alternative : alternatives_before(*divergence)) {
        const Time reached = divergence_time(follow(alternative)).value_or(Time::max());
        if (reached > furthest) {
            furthest = reached;
            best = std::move(alternative);
        }
        if (furthest == Time::max()) {
            break;
        }
    }
    if (best) {
        belief_ = std::move(*best);
        current_.emplace(follow(belief_));
        newer_.emplace(*current_);
        newer_count_ = recent_.size();
    }
    return best.has_value();
}

std::vector<PulseSearch::Belief> PulseSearch::alternatives_before(Time divergence) const {
    std::vector<Belief> alternatives;
    const Time of_keys = divergence - longest_effect_delay;
    for (const Time from : {of_keys, of_keys - reset_lag_}) {
        for (const auto filter :
             {&captures::FilteredSample::without_spikes, &captures::FilteredSample::recorded,
              &captures::FilteredSample::without_pulses}) {
            Belief alternative = belief_;
            for (std::size_t index = 0; index < alternative.size(); ++index) {
                alternative[index] =
                    alternative[index].time < from ? alternative[index] : recent_[index].*filter;
            }
            if (alternative != belief_ && std::ranges::count(alternatives, alternative) == 0) {
                alternatives.push_back(std::move(alternative));
            }
        }
    }
    add_single_flips(of_keys, divergence + least_gain, alternatives);
    return alternatives;
}

// Adds an alternative for each short level of a wire between these times, the latest first.
void PulseSearch::add_single_flips(Time from, Time until, std::vector<Belief>& alternatives) const {
    for (std::size_t start = recent_.size(); start-- > 1 && belief_[start].time >= from;) {
        const Sample& first = recent_[start].recorded;
        emu::Contacts changed = first.contacts ^ recent_[start - 1].recorded.contacts;
        changed &= first.time <= until ? captures::keys_and_reset : 0;
        for (std::size_t end = start + 1; changed != 0 && end < recent_.size() &&
                                          belief_[end].time - first.time <= longest_pulse_;
             ++end) {
            const emu::Contacts ended = changed & (recent_[end].recorded.contacts ^ first.contacts);
            if (ended != 0 && alternatives.size() < most_alternatives) {
                Belief& alternative = alternatives.emplace_back(belief_);
                for (std::size_t index = start; index < end; ++index) {
                    alternative[index].contacts ^= ended;
                }
            }
            changed &= ~ended;
        }
    }
}

Reading PulseSearch::follow(const Belief& belief) const {
    Reading reading = older_.value();
    for (const Sample& sample : belief) {
        reading.feed(sample);
    }
    return reading;
}

}  // namespace kitrig::replay
