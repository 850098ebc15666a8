#include "host/replay/capture_judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/core/units.hpp"

namespace kitrig {
namespace {

// A pulse that the board took for a key or a RESET shows on the display within this time.
constexpr Time longest_effect_delay = std::chrono::milliseconds(100);

Time followed_until(const Check& check) {
    return check.divergence ? check.divergence->time : Time::max();
}

bool is_better_fit(const Check& one, const Check& other) {
    return std::pair(one.verdict == Verdict::pass, followed_until(one)) >
           std::pair(other.verdict == Verdict::pass, followed_until(other));
}

std::string key_wire_name(const emu::Key& key) {
    return std::string(vcd::key_prefix) + (key.contact == emu::reset_contact ? "RESET" : key.name);
}

}  // namespace

// A real press lasts for the profile's hold, and a real RESET for longer than its press delay.
Time longest_doubtful_pulse(const emu::Profile& profile) {
    return std::min<Time>(
        std::chrono::milliseconds(3),
        from_seconds(static_cast<double>(profile.key_timing.hold) / 2 / profile.clock_hz));
}

CaptureJudge::CaptureJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                           ChannelMap channels)
    : reference_(reference), channels_(std::move(channels)) {
    for (const emu::Key& key : reference.profile->keys) {
        unwired_ |= emu::contact_bit(key.contact) & ~wired;
    }
    readings_.push_back({{&FilteredSample::without_spikes, &FilteredSample::recorded,
                          &FilteredSample::without_pulses},
                         Lockstep(reference, jitter),
                         {},
                         PauseWatch(*reference.profile)});
}

void CaptureJudge::split(Reading& reading, const FilteredSample& sample) {
    const auto agrees = [&, first = reading.filters.front()](Filter filter) {
        return sample.*filter == sample.*first;
    };
    if (std::ranges::all_of(reading.filters, agrees) || reading.lockstep.has_stopped()) {
        return;
    }
    std::erase_if(readings_.emplace_back(reading).filters, agrees);
    std::erase_if(reading.filters, std::not_fn(agrees));
}

void CaptureJudge::feed(const FilteredSample& sample) {
    // This also reaches the readings that split() appends.
    for (Reading& reading : readings_) {
        split(reading, sample);
        const Sample& seen = sample.*reading.filters.front();
        reading.lockstep.feed(seen);
        reading.tally.feed(seen);
        reading.pauses.feed(seen);
        if (sample.recorded != sample.without_spikes && !reading.lockstep.has_stopped()) {
            reading.spike_before_stop = seen.time;
        }
    }
}

bool CaptureJudge::has_stopped() const {
    return std::ranges::all_of(readings_,
                               [](const Reading& each) { return each.lockstep.has_stopped(); });
}

Check CaptureJudge::finish() {
    std::vector<Check> checks;
    Time first_stop = Time::max();
    for (Reading& reading : readings_) {
        checks.push_back(reading.lockstep.finish());
        first_stop = std::min(first_stop, followed_until(checks.back()));
    }
    const auto best = std::ranges::min_element(checks, is_better_fit);
    const Reading& reading = *std::next(readings_.begin(), best - checks.begin());
    if (std::string doubt = doubt_about(reading, *best, first_stop); !doubt.empty()) {
        best->verdict = Verdict::error;
        best->detail = std::move(doubt);
        best->divergence.reset();
        best->crash.reset();
    }
    return *best;
}

// Why the capture cannot bear out this result, or nothing if it can.
std::string CaptureJudge::doubt_about(const Reading& reading, const Check& check,
                                      Time first_stop) const {
    const ContactTally& tally = reading.tally;
    if (check.verdict == Verdict::pass) {
        return tally.is_mostly_before_reset()
                   ? fmt::format(
                         "too little was judged: the first {} of the capture's {} come before "
                         "RESET, where the board cannot be followed; press RESET as soon as the "
                         "recording has begun",
                         duration_text(tally.before_reset()), duration_text(tally.length()))
                   : "";
    }
    if (const emu::Contacts inverted = tally.inverted(); inverted != 0) {
        return inverted_cause(inverted);
    }
    if (check.verdict != Verdict::fail || !check.divergence) {
        return "";
    }
    // With a reading already ruled out, this spike was not tried both ways.
    if (const auto spike = reading.spike_before_stop;
        spike && first_stop + longest_effect_delay < *spike &&
        check.divergence->time < *spike + longest_effect_delay && &reading != &readings_.front()) {
        return fmt::format(
            "the board leaves the reference after {}, near a spike on a key's wire; shorten the "
            "analyser's leads, check its ground and record again",
            duration_text(check.divergence->time));
    }
    return unwired_cause(reading, *check.divergence);
}

std::string CaptureJudge::inverted_cause(emu::Contacts inverted) const {
    std::vector<std::string> names;
    std::vector<std::string> pairs;
    for (const emu::Key& key : reference_.profile->keys) {
        if ((inverted & emu::contact_bit(key.contact)) != 0) {
            names.push_back(key_wire_name(key));
            pairs.push_back(channels_.flipped_pair(names.back(), *reference_.profile));
        }
    }
    return fmt::format(
        "{} {} closed at rest, as if recorded upside down; if so, give --channels {}",
        fmt::join(names, ", "), names.size() == 1 ? "reads" : "read", fmt::join(pairs, ","));
}

std::string CaptureJudge::unwired_cause(const Reading& reading,
                                        const Divergence& divergence) const {
    const emu::Profile& profile = *reference_.profile;
    // A user's program may read keys in any way.
    const emu::Region* region = profile.region_at(divergence.reference_pc);
    const bool is_in_monitor = region != nullptr && region->device == emu::Device::monitor;
    if (unwired_ == 0 || (is_in_monitor && !reading.pauses.may_have_paused_by(divergence.time) &&
                          !takes_keys_without_pause(reference_, unwired_))) {
        return "";
    }
    std::vector<std::string> names;
    for (const emu::Key& key : profile.keys) {
        if ((unwired_ & emu::contact_bit(key.contact)) != 0) {
            names.push_back(key.name);
        }
    }
    return fmt::format(
        "the board leaves the reference after {}, as it would if a key with no wire were pressed; "
        "record a KEY_<name> wire for each key that you press (this capture has none for {})",
        duration_text(divergence.time), fmt::join(names, " "));
}

}  // namespace kitrig
