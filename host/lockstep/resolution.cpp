#include "host/lockstep/resolution.hpp"

#include <algorithm>
#include <cmath>

#include "host/model/slots.hpp"

namespace kitrig::lockstep {
namespace {

// Covers a clock that is 2 % slow, with room for the error of measuring it.
constexpr double slow_clock_factor = 1.05;
constexpr double probe_jitter = 4.5e-6;  // with the rounding of a recording

// A spike lasts up to a tick of the probe, twice the jitter, and may be seen that much longer.
constexpr double spike_in_jitters = 4;

// Seen twice the jitter short, a slot is still no shorter than the longest spike.
emu::Cycle shortest_slot_for(double clock_hz, double jitter) {
    return std::llround(std::max((spike_in_jitters + 2) * jitter * clock_hz, shortest_slot_cycles));
}

double longest_ghost_for(double clock_hz, double jitter) {
    return slow_clock_factor * static_cast<double>(shortest_slot_for(clock_hz, jitter)) / clock_hz +
           2 * jitter;
}

emu::Cycle clear_slot_for(double clock_hz, double jitter) {
    return std::llround((longest_ghost_for(clock_hz, jitter) + jitter) * clock_hz);
}

}  // namespace

Resolution::Resolution(double clock_hz, double jitter)
    : length_error(2 * jitter),
      unseen_gap(std::llround(std::ceil(slow_clock_factor * length_error * clock_hz))),
      shortest_slot(shortest_slot_for(clock_hz, jitter)),
      longest_spike(spike_in_jitters * jitter + 1 / clock_hz),
      longest_ghost(longest_ghost_for(clock_hz, jitter)),
      clear_slot(clear_slot_for(clock_hz, jitter)),
      finest_clear_slot(clear_slot_for(clock_hz, probe_jitter)) {}

}  // namespace kitrig::lockstep
