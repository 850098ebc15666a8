#pragma once

#include <span>

#include "host/model/display_state.hpp"
#include "host/model/levels.hpp"

namespace kitrig::inline model {

// A slot is a time in which the same digits show the same segments. On its way from one digit to
// the next a monitor passes through other states, for up to 32 cycles: those are ghosts. How long
// a state must last to be taken for a slot depends on how well the board's clock is known.

// In the board's true cycles, as lockstep counts them: the longest ghost and a quarter more.
constexpr double shortest_slot_cycles = 40;
// In nominal cycles, where the clock is not measured: the longest ghost at half the right clock.
constexpr double shortest_unmeasured_slot_cycles = 64;
// Of the scan alone. The monitors show a digit for 900 to 2,000 cycles, and select one for under
// 100 to try a row of keys.
constexpr double shortest_scan_slot_cycles = 200;
// The same where neither the clock nor the wiring is known, from the levels of a steady scan.
Time shortest_scan_slot(std::span<const Level> levels);

// Its `lines` are a DisplayState other than `dark`.
using Slot = Level;

class SlotStream {
public:
    explicit SlotStream(const emu::BoardSpec& board,
                        double shortest_cycles = shortest_unmeasured_slot_cycles);

    // Gives the slot that was on until this sample, if there was one. It may go on.
    std::optional<Slot> feed(const Sample& sample) {
        std::optional<Slot> found;
        feed(sample, [&found](const Slot& slot) { found = slot; });
        return found;
    }

    template <typename Handler>
    void feed(const Sample& sample, const Handler& on_slot) {
        states_.feed(sample.time, decode_(sample.lines), [&on_slot](const Level& level) {
            if (level.lines != dark) {
                on_slot(level);
            }
        });
    }

private:
    DisplayDecoder decode_;
    LevelFilter states_;
};

}  // namespace kitrig::inline model
