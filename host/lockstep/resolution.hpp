#pragma once

#include "emu/base/signals.hpp"

namespace kitrig::lockstep {

// The charge on a long lead can keep an opened contact's return line at its level for this long.
constexpr double longest_opening_lag = 20e-6;

// Lengths below which the probe's view of the lines proves nothing. Each edge is seen up to the
// jitter early or late, so a length is seen up to twice the jitter wrong.
struct Resolution {
    Resolution(double clock_hz, double jitter);

    double length_error;           // in seconds, as is every double here
    emu::Cycle unseen_gap;         // the reference may leave a state this long without it showing
    emu::Cycle shortest_slot;      // anything shorter is a ghost
    double longest_spike;          // noise inside a slot
    double longest_ghost;          // as the probe may see it
    emu::Cycle clear_slot;         // a slot this long is never seen as short as a ghost
    emu::Cycle finest_clear_slot;  // the same at the probe's own jitter
};

}  // namespace kitrig::lockstep
