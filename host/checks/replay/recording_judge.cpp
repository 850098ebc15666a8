#include "host/checks/replay/recording_judge.hpp"

#include <utility>

namespace kitrig::replay {
namespace {

// The loader receives some 3,000 changes of one contact, less than two units apart on average. No
// bounce makes this many at half that rate.
constexpr int changes_to_show_link = 256;
constexpr int most_units_a_change = 4;
// The host may be late with a part of them, but keys that a monitor takes lie further apart.
constexpr Time longest_pause = std::chrono::milliseconds(10);

}  // namespace

RecordingJudge::RecordingJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                               captures::ChannelMap channels)
    : reference_(reference),
      jitter_(jitter),
      link_unit_(keylink::LinkTiming(reference.profile->clock_hz).unit),
      wired_(wired),
      channels_(std::move(channels)),
      lockstep_(std::in_place, reference, jitter, wired, channels_) {}

void RecordingJudge::feed(const captures::FilteredSample& sample) {
    const Sample& believed = sample.without_spikes;
    if (link_ && lockstep::holds_reset(sample.without_pulses.contacts)) {
        link_->feed({believed.time, latest_.lines, latest_.contacts});
        end_link(true);
    }
    if (link_) {
        link_->feed(believed);
    } else if (lockstep_) {
        watch_for_link(sample);
    }
    latest_ = believed;
}

void RecordingJudge::watch_for_link(const captures::FilteredSample& sample) {
    const Sample& now = sample.without_spikes;
    const emu::Contacts changed = now.contacts ^ latest_.contacts;
    if (!held_.empty() &&
        ((changed & ~data_bit) != 0 || now.time - last_change_ > longest_pause ||
         now.time - before_held_.time >
             longest_pause + changes_to_show_link * most_units_a_change * link_unit_)) {
        release_held();
    }
    may_start_link_ |= (changed & ~data_bit) != 0;
    if (held_.empty() && !(may_start_link_ && changed == data_bit && now.contacts == data_bit)) {
        lockstep_.value().feed(sample);
        return;
    }
    if (held_.empty()) {
        before_held_ = {now.time, latest_.lines, latest_.contacts};
    }
    held_.push_back(sample);
    if (changed != 0) {
        last_change_ = now.time;
        if (++held_changes_ == changes_to_show_link) {
            start_link();
        }
    }
}

void RecordingJudge::start_link() {
    CaptureJudge until_now = lockstep_.value();
    until_now.feed({before_held_, before_held_, before_held_});
    Check check = until_now.finish();
    std::optional<lockstep::Position> position = until_now.position();
    if (check.verdict != Verdict::pass) {
        end_lockstep(std::move(check));
        held_.clear();
    } else if (position && reference_.profile->ram_offset(position->board.pc())) {
        end_lockstep(std::move(check));
        link_.emplace(reference_, jitter_, std::move(*position), before_held_);
    }
    // If no loader is listening, lockstep takes the closures for a key's.
    may_start_link_ = false;
    release_held();
}

void RecordingJudge::release_held() {
    for (const captures::FilteredSample& sample : held_) {
        link_ ? link_->feed(sample.without_spikes) : lockstep_.value().feed(sample);
    }
    held_.clear();
    held_changes_ = 0;
}

void RecordingJudge::end_lockstep(Check check) {
    check.name += checks_.empty() ? "" : " after the link";
    checks_.push_back(std::move(check));
    lockstep_.reset();
}

void RecordingJudge::end_link(bool ends_with_reset) {
    LinkJudge& link = link_.value();
    const Verdict verdict = checks_.emplace_back(link.finish(ends_with_reset)).verdict;
    has_judged_link_ = true;
    if (verdict == Verdict::pass && given_up_) {
        // Noise can spoil the start of a link, which has no check. So can a fault.
        Check& earlier = checks_[*std::exchange(given_up_, std::nullopt)];
        earlier.verdict = Verdict::error;
        earlier.detail += "; the link worked when it was started anew, so this may have been noise";
        earlier.divergence.reset();
        wrong_.reset();
    } else if (verdict == Verdict::fail && !wrong_) {
        wrong_ = link.wrong_exchange();
    }
    const bool may_start_anew = link.was_given_up() && !given_up_;
    if (may_start_anew) {
        given_up_ = checks_.size() - 1;
    }
    if (ends_with_reset && (verdict == Verdict::pass || may_start_anew)) {
        reference_.known_ram = link.known_ram();
        lockstep_.emplace(reference_, jitter_, wired_, channels_);
    }
    link_.reset();
}

bool RecordingJudge::has_stopped() const {
    return link_ ? link_->has_stopped() : !lockstep_ || lockstep_->has_stopped();
}

std::vector<Check> RecordingJudge::finish() {
    release_held();
    if (link_) {
        end_link(false);
    } else if (lockstep_) {
        end_lockstep(lockstep_->finish());
    }
    return checks_;
}

}  // namespace kitrig::replay
