#pragma once

#include <span>

#include "host/drive/session.hpp"
#include "host/model/key_script.hpp"

namespace kitrig::drive {

// Told of each key once the display that it left has been read.
using StepHandler = std::function<void(const Step&)>;

// Presses keys and waits, timed by the probe. Each key is queued while the one before is down, so
// delays of the host and of USB do not slow the typing. Ends early if a comparison stops.
void type_keys(Session& session, std::span<const KeyAction> actions, const KeyTiming& timing,
               const StepHandler& on_step = {});

struct PressTimes {
    Time closed{0};
    Time opened{0};
};
// Returns as the contact opens, without the gap.
PressTimes play_press(Session& session, const TimedPress& press);

// Presses RESET and waits until the board scans its display, or for as long as it may take.
void press_reset(Session& session);

// A press that is not the usual clean one.
struct Touch {
    std::optional<Time> hold;  // between the bounces
    Time bounce{0};            // the time in which a contact falls back twice
};
// Presses these keys together, and waits until the board is ready for the next.
void touch_keys(Session& session, std::span<const KeyAction> keys, const Touch& touch);

// Of the contacts in `switched`, leaves `closed` closed and the others open.
void set_switches(Session& session, emu::Contacts switched, emu::Contacts closed);

// Queues a change of each contact in turn, and does not wait. Gives the time of the last.
Time queue_changes(Probe& probe, std::span<const emu::Contact> contacts, bool closed, Time first,
                   Time apart);

}  // namespace kitrig::drive
