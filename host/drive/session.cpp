#include "host/drive/session.hpp"

#include <algorithm>
#include <utility>

#include "host/base/errors.hpp"

namespace kitrig::drive {
namespace {

constexpr Time shortest_read = std::chrono::milliseconds(1);
// Chosen to be far beyond any delay of USB or of a busy host.
constexpr Time longest_queueing = std::chrono::seconds(5);

}  // namespace

Session::Session(Probe& probe, Reference reference, SessionHooks hooks)
    : probe_(probe),
      reference_(std::move(reference)),
      hooks_(std::move(hooks)),
      display_(*reference_.profile) {
    reference_.faces_real_board = !probe.info().is_virtual;
}

Session::Session(const Session& other, Probe& probe)
    : probe_(probe),
      reference_(other.reference_),
      display_(other.display_),
      unread_(other.unread_.begin() + static_cast<long>(other.next_unread_), other.unread_.end()),
      latest_(other.latest_) {}

void Session::wait_until(Time time) {
    wait_for(nullptr, time, time);
}

bool Session::wait_for(const std::function<bool()>& is_done, Time deadline, Time not_before) {
    while (!is_done || !is_done()) {
        if (now() >= deadline || comparison_has_stopped()) {
            return false;
        }
        if (next_unread_ == unread_.size()) {
            unread_.clear();
            next_unread_ = 0;
            const Time until =
                std::clamp(not_before, now() + shortest_read, now() + probe_.info().longest_read);
            probe_.read_until(std::min(until, deadline), unread_);
        }
        if (unread_.at(next_unread_).time > deadline) {
            hand_on({deadline, latest_.lines, latest_.contacts});
        } else {
            hand_on(unread_[next_unread_++]);
        }
    }
    return true;
}

void Session::await_probe(const std::function<bool()>& is_done, Time due, Time not_before) {
    if (!wait_for(is_done, due + longest_queueing, not_before) && !comparison_has_stopped()) {
        throw RigError("the probe did not switch a contact that it was given; replug it");
    }
}

Time Session::await_contact(emu::Contact contact, bool closed, Time due) {
    await_probe([&] { return ((latest_.contacts & emu::contact_bit(contact)) != 0) == closed; },
                due, due);
    return now();
}

void Session::await_contacts(const std::function<bool()>& may_stop_early) {
    await_probe(
        [&] { return (may_stop_early && may_stop_early()) || !probe_.has_queued_changes(); },
        probe_.earliest_start(), {});
}

std::optional<Display> Session::read_steady_display(Time apart) {
    constexpr int most_readings = 8;
    Display before = display_.read();
    for (int reading = 0; reading < most_readings; ++reading) {
        wait_until(now() + apart);
        const Time start = now();
        wait_for([&] { return display_.has_scanned_since(start); }, start + display_.persistence());
        if (const Display shown = display_.read(); std::exchange(before, shown) == shown) {
            return shown;
        }
    }
    return std::nullopt;
}

void Session::hand_on(const Sample& sample) {
    latest_ = sample;
    display_.feed(sample);
    if (lockstep_) {
        lockstep_->feed(sample);
    }
    if (hooks_.on_sample) {
        hooks_.on_sample(sample);
    }
}

Check Session::compare(const std::string& name, const std::function<void()>& actions,
                       AfterDivergence after) {
    after_divergence_ = after;
    lockstep_ = std::make_unique<lockstep::Lockstep>(reference_, probe_.info().jitter);
    std::optional<std::string> trouble;
    try {
        actions();
    } catch (const RigError& error) {
        trouble = error.what();
    }
    // A probe that is failing may have garbled its last moments, so a divergence must already have
    // been followed by sound samples.
    const bool had_stopped = lockstep_->has_stopped();
    Check check = std::exchange(lockstep_, nullptr)->finish();
    check.name = name;
    if (trouble && !had_stopped) {
        check.verdict = Verdict::error;
        check.detail = *trouble;
        check.divergence.reset();
    }
    return check;
}

}  // namespace kitrig::drive
