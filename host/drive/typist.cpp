#include "host/drive/typist.hpp"

#include <bit>

#include "host/drive/start_watch.hpp"

namespace kitrig::drive {
namespace {

using std::chrono::milliseconds;

constexpr Time harmless_lateness = milliseconds(1);

Time queue_press(Session& session, const TimedPress& press, Time not_before) {
    const Time start = std::max(not_before, session.probe().earliest_start());
    // In one call, so that a host which stalls cannot hold the key for longer.
    session.probe().play({start, press.contact, press.hold, {true, false}});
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
        session.await_contact(contact, closed, due);
    }
}

bool is_matrix_key(const KeyAction& action) {
    return action.contact && action.contact != emu::reset_contact;
}

}  // namespace

PressTimes play_press(Session& session, const TimedPress& press) {
    const Time due = queue_press(session, press, session.now());
    const Time closed = session.await_contact(press.contact, true, due);
    return {closed, session.await_contact(press.contact, false, due + press.hold)};
}

void press_reset(Session& session) {
    play_press(session, schedule_press(emu::reset_contact, session.profile(), {}));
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
    session.wait_one_frame();
    if (session.comparison_awaits_start()) {
        session.wait_until(watch.last_deadline());
    }
}

void type_keys(Session& session, std::span<const KeyAction> actions, const KeyTiming& timing,
               const StepHandler& on_step) {
    const auto press_at = [&](std::size_t index) {
        return schedule_press(actions[index].contact.value(), session.profile(), timing);
    };
    bool is_queued = false;  // the next key, which is not yet down
    Time due{0};
    for (std::size_t index = 0; index < actions.size(); ++index) {
        const KeyAction& action = actions[index];
        Time start = session.now();
        if (action.switched != 0) {
            set_switches(session, action);
            session.wait_until(session.now() + session.duration_of(timing.gap));
        } else if (!action.contact) {
            session.wait_until(start + action.wait);
        } else if (action.contact == emu::reset_contact) {
            press_reset(session);
        } else {
            const TimedPress press = press_at(index);
            const Time planned = is_queued ? due : queue_press(session, press, start);
            start = session.await_contact(press.contact, true, planned);
            is_queued = false;
            const auto queue_next_key = [&](Time at) {
                if (!is_queued && index + 1 < actions.size() && is_matrix_key(actions[index + 1])) {
                    due = queue_press(session, press_at(index + 1), at);
                    is_queued = true;
                }
            };
            // A key that is queued behind another is as late as that one. So after a late key the
            // next waits for the release, or all the rest would be late too.
            if (start - planned < harmless_lateness && session.probe().has_queued_changes()) {
                queue_next_key(start + press.hold + press.gap);
            }
            const Time released = session.await_contact(press.contact, false, start + press.hold);
            queue_next_key(released + press.gap);
            session.wait_until(released + press.gap);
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
