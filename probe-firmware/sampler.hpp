#pragma once

// The timer interrupt that samples the lines and switches the contacts. It is the only interrupt,
// and only the making of a stack frame masks it, for no longer than the slowest instruction takes.

#include <stdint.h>

#include "probe-firmware/protocol.hpp"

namespace kitrig {
namespace sampler {

// Half a tick, 8 cycles from the first port read to the last, and the 5 by which the interrupt
// comes later from sleep.
constexpr uint16_t jitter_nanoseconds = protocol::tick_nanoseconds / 2 + 813;

// An action is a value for the port of the control pins. Two bits of that port have no pin.
constexpr uint8_t action_strobes_bit = 2;
constexpr uint8_t action_begins_play_bit = 3;
// How far ahead an action may be scheduled.
constexpr int16_t horizon_ticks = 255;

void start(bool senses_aux);
void stop();

// The low half of the number of the next tick.
#ifdef __AVR__
inline uint16_t next_tick() {
    uint16_t tick;
    asm volatile("movw %0, r4" : "=r"(tick) : : "memory");
    return tick;
}
#else
uint16_t next_tick();
#endif

// Returns false if the tick may have passed.
bool schedule(uint16_t tick, uint8_t action);

// The records that wait to be sent.
uint16_t record_count();
// Gives the oldest, and lowers `count` to the number that follow it in memory.
const protocol::Record* oldest_records(uint8_t& count);
void release_records(uint8_t count);
bool has_overrun();

void sleep_for(uint8_t ticks);

}  // namespace sampler
}  // namespace kitrig
