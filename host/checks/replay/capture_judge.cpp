#include "host/checks/replay/capture_judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/units.hpp"
#include "host/checks/replay/sample_rate.hpp"

namespace kitrig::replay {
namespace {

// Floating lines may settle on one digit, and noise may light a few. Neither makes whole frames.
constexpr long digits_to_doubt_reset = 2;
constexpr long frames_to_show_a_scan = 2;

// No key can make the scan run at another speed.
bool has_wrong_clock(const Check& check) {
    return std::ranges::any_of(check.measurements, [](const Measurement& each) {
        return !each.limits.contains(each.value);
    });
}

std::string key_wire_name(const emu::Key& key) {
    return std::string(key_prefix) + (key.contact == emu::reset_contact ? "RESET" : key.name);
}

}  // namespace

CaptureJudge::CaptureJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                           captures::ChannelMap channels)
    : reference_(reference),
      jitter_(jitter),
      channels_(std::move(channels)),
      search_(reference, jitter) {
    for (const emu::Key& key : reference.profile->keys) {
        unwired_ |= emu::contact_bit(key.contact) & ~wired;
    }
}

Check CaptureJudge::finish() {
    Reading& reading = search_.finish();
    Check check = reading.lockstep.finish();
    std::string doubt = doubt_about(reading, check);
    if (doubt.empty() && check.verdict == Verdict::pass) {
        judge_held_reset(reading, check);
    }
    if (!doubt.empty() || check.verdict == Verdict::error) {
        doubt = slow_sampling_cause(reference_, jitter_).value_or(doubt);
    }
    if (!doubt.empty()) {
        check.verdict = Verdict::error;
        check.detail = std::move(doubt);
        check.divergence.reset();
        check.crash.reset();
    }
    return check;
}

void CaptureJudge::judge_held_reset(const Reading& reading, Check& check) const {
    const Profile& profile = *reference_.profile;
    const ResetWatch::Hold& hold = reading.resets.busiest_hold();
    if (hold.digits_shown < digits_to_doubt_reset) {
        return;
    }
    check.detail = fmt::format(
        "RESET closes after {} and stays closed for {}, but the board goes on scanning for longer "
        "than the {} that the profile's reset_timing allows",
        duration_text(hold.closed), duration_text(hold.length),
        duration_text(profile.reset_timing.press_delay));
    // Nobody types with RESET held, or holds it for most of a capture. A loose lead looks like
    // that.
    const bool is_wire_doubtful = hold.has_key || hold.length > reading.tally.length() / 2;
    const bool is_clear =
        hold.digits_shown >= frames_to_show_a_scan * std::ssize(profile.display.digit_lines);
    check.verdict = is_clear && !is_wire_doubtful ? Verdict::fail : Verdict::error;
    check.detail += is_wire_doubtful ? "; check the analyser's lead on KEY_RESET, and record again"
                    : is_clear       ? "; check the way from the key to the CPU's reset pin"
                                     : "; record until well after RESET has opened";
}

std::string CaptureJudge::cut_short_cause(const Reading& reading) const {
    const Time allowed = reference_.profile->reset_timing.release_delay;
    if (!reading.lockstep.is_awaiting_start() || reading.resets.open_for() >= allowed) {
        return "";
    }
    return fmt::format(
        "the capture ends {} after RESET opens, with no digit shown yet, and a healthy board may "
        "take {} to start; record again for longer, or lower release_delay in the profile's "
        "reset_timing if this board is known to start sooner",
        duration_text(reading.resets.open_for()), duration_text(allowed));
}

// Why the capture cannot bear out this result, or nothing if it can.
std::string CaptureJudge::doubt_about(const Reading& reading, const Check& check) const {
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
    if (check.verdict == Verdict::error) {
        return cut_short_cause(reading);
    }
    if (!check.divergence || has_wrong_clock(check)) {
        return "";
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
    const Profile& profile = *reference_.profile;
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

}  // namespace kitrig::replay
