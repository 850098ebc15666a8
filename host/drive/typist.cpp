#include "host/drive/typist.hpp"

#include <algorithm>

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

// Gives the time of the last change.
Time queue_bounce(Probe& probe, std::span<const emu::Contact> contacts, bool closed, Time at,
                  Time bounce) {
    const Time apart = probe.info().shortest_symbol;
    Time last = queue_changes(probe, contacts, closed, at, apart);
    for (int change = 1; bounce > Time{0} && change <= 4; ++change) {
        last = queue_changes(probe, contacts, closed == (change % 2 == 0),
                             std::max(at + bounce * change / 4, last + apart), apart);
    }
    return last;
}

// For a RESET that has just been released.
void await_scan(Session& session) {
    const Profile& profile = session.profile();
    const StartUp start = watch_start(
        session, profile.reset_timing.release_delay + session.duration_of(profile.key_timing.gap));
    if (start.started) {
        session.wait_for([&] { return session.display().has_scanned_since(start.released); },
                         start.deadline);
    }
    // Another frame, so that the last digit's slot is whole and the clock is well measured.
    session.wait_one_frame();
    if (session.comparison_awaits_start()) {
        session.wait_until(start.last_deadline);
    }
}

bool is_matrix_key(const KeyAction& action) {
    return action.contact && action.contact != emu::reset_contact;
}

}  // namespace

Time queue_changes(Probe& probe, std::span<const emu::Contact> contacts, bool closed, Time first,
                   Time apart) {
    for (int index = 0; index < std::ssize(contacts); ++index) {
        probe.set_contact(first + index * apart, contacts[index], closed);
    }
    return first + (std::ssize(contacts) - 1) * apart;
}

// One at a time, so that lockstep can date each change by its own effect.
void set_switches(Session& session, emu::Contacts switched, emu::Contacts closed) {
    constexpr Time spacing = milliseconds(2);
    for (const int contact : emu::bits_in((session.latest().contacts ^ closed) & switched)) {
        const Time due = std::max(session.now() + spacing, session.probe().earliest_start());
        session.probe().set_contact(due, contact, emu::has_bit(closed, contact));
        session.await_contact(contact, emu::has_bit(closed, contact), due);
    }
}

PressTimes play_press(Session& session, const TimedPress& press) {
    const Time due = queue_press(session, press, session.now());
    const Time closed = session.await_contact(press.contact, true, due);
    return {closed, session.await_contact(press.contact, false, due + press.hold)};
}

void press_reset(Session& session) {
    play_press(session, schedule_press(emu::reset_contact, session.profile(), {}));
    await_scan(session);
}

void touch_keys(Session& session, std::span<const KeyAction> keys, const Touch& touch) {
    const Profile& profile = session.profile();
    std::vector<emu::Contact> contacts;
    Time hold{0};
    for (const KeyAction& key : keys) {
        contacts.push_back(key.contact.value());
        hold = std::max(hold, schedule_press(contacts.back(), profile, profile.key_timing).hold);
    }
    Probe& probe = session.probe();
    const Time start = std::max(session.now(), probe.earliest_start());
    const Time down = queue_bounce(probe, contacts, true, start, touch.bounce);
    const Time up =
        queue_bounce(probe, contacts, false, down + touch.hold.value_or(hold), touch.bounce);
    session.await_contacts();
    session.wait_until(up);
    if (std::ranges::count(contacts, emu::reset_contact) != 0) {
        await_scan(session);
    }
    session.wait_until(session.now() + session.duration_of(profile.key_timing.gap));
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
            set_switches(session, action.switched, action.left_closed);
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
