#include "host/drive/typist.hpp"

#include <bit>

#include "host/base/errors.hpp"
#include "host/drive/start_watch.hpp"

namespace kitrig::drive {
namespace {

using std::chrono::milliseconds;

constexpr Time reset_hold_margin = milliseconds(7);
constexpr Time harmless_lateness = milliseconds(1);
constexpr Time longest_queueing = std::chrono::seconds(5);

// Returns when the probe really made the change, which may be later than it was due.
Time await_contact(Session& session, emu::Contact contact, bool closed, Time due) {
    const auto is_made = [&] {
        return ((session.latest().contacts & emu::contact_bit(contact)) != 0) == closed;
    };
    if (!session.wait_for(is_made, due + longest_queueing, due) &&
        !session.comparison_has_stopped()) {
        throw RigError("the probe did not switch a contact that it was given; replug it");
    }
    return session.now();
}

Time queue_press(Session& session, emu::Contact contact, Time not_before, Time hold) {
    const Time start = std::max(not_before, session.probe().earliest_start());
    // In one call, so that a host which stalls cannot hold the key for longer.
    session.probe().play({start, contact, hold, {true, false}});
    return start;
}

// One at a time, so that lockstep can date each change by its own effect.
void set_switches(Session& session, const KeyAction& action) {
    constexpr Time spacing = milliseconds(2);
    const emu::Contacts changes =
        (session.latest().contacts ^ action.left_closed) & action.switched;
    for (emu::Contacts left = changes; left != 0; left &= left - 1) {
        const emu::Contact contact = std::countr_zero(left);
        const bool closed = (action.left_closed & emu::contact_bit(contact)) != 0;
        const Time due = std::max(session.now() + spacing, session.probe().earliest_start());
        session.probe().set_contact(due, contact, closed);
        await_contact(session, contact, closed, due);
    }
}

bool is_matrix_key(const KeyAction& action) {
    return action.contact && action.contact != emu::reset_contact;
}

}  // namespace

void press_reset(Session& session) {
    const Time hold = session.profile().reset_timing.press_delay + reset_hold_margin;
    const Time start = queue_press(session, emu::reset_contact, session.now(), hold);
    await_contact(session, emu::reset_contact, true, start);
    await_contact(session, emu::reset_contact, false, start + hold);
    await_start(session);
}

void await_start(Session& session) {
    StartWatch watch(session.profile(), session.latest());
    const auto has_started = [&] {
        watch.feed(session.latest());
        return watch.started().has_value();
    };
    if (session.wait_for(has_started, watch.deadline())) {
        session.wait_for([&] { return session.display().has_scanned_since(watch.released()); },
                         watch.deadline());
    }
    // Another frame, so that the last digit's slot is whole and the clock is well measured.
    session.wait_until(session.now() + session.display().persistence() / 2);
    if (session.comparison_awaits_start()) {
        session.wait_until(watch.last_deadline());
    }
}

void type_keys(Session& session, std::span<const KeyAction> actions, const KeyTiming& timing,
               const StepHandler& on_step) {
    const Time hold = session.duration_of(timing.hold);
    const Time gap = session.duration_of(timing.gap);
    bool is_queued = false;
    Time due{0};
    for (std::size_t index = 0; index < actions.size(); ++index) {
        const KeyAction& action = actions[index];
        Time start = session.now();
        if (action.switched != 0) {
            set_switches(session, action);
            session.wait_until(session.now() + gap);
        } else if (!action.contact) {
            session.wait_until(start + action.wait);
        } else if (action.contact == emu::reset_contact) {
            press_reset(session);
        } else {
            if (!is_queued) {
                due = queue_press(session, *action.contact, start, hold);
            }
            start = await_contact(session, *action.contact, true, due);
            is_queued = false;
            const auto queue_next_key = [&](Time at) {
                if (!is_queued && index + 1 < actions.size() && is_matrix_key(actions[index + 1])) {
                    due = queue_press(session, *actions[index + 1].contact, at, hold);
                    is_queued = true;
                }
            };
            // Queued behind this key's release, the next keeps its distance from that, but it is
            // also as late, and so would be all keys after it.
            if (start - due < harmless_lateness && session.probe().has_queued_changes()) {
                queue_next_key(start + hold + gap);
            }
            const Time released = await_contact(session, *action.contact, false, start + hold);
            queue_next_key(released + gap);
            session.wait_until(released + gap);
        }
        if ((action.contact || action.switched != 0) && on_step) {
            on_step({action.name, start, {}, session.display().read()});
        }
        if (session.comparison_has_stopped()) {
            return;
        }
    }
}

}  // namespace kitrig::drive
