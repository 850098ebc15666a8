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
// The same wait, for a RESET that has just been released.
void await_start(Session& session);

}  // namespace kitrig::drive
