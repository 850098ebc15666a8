#pragma once

#include <algorithm>
#include <cmath>

#include "emu/chips/chip.hpp"

namespace kitrig::emu::inline chips {

// Starts when a program waits for its signal, plays to the end, and rewinds. So it keeps time with
// the program, and two boards that run the same program hear the same.
class TapePlayer : public ChipDefaults {
public:
    static const ChipType& type() {
        static const ChipType player =
            ChipType{.name = "tape", .has_reset = true}.with({"out", PinKind::output});
        return player;
    }

    void power_on(const Surroundings& board) {
        edges_ = board.lab->tape.get();
        clock_hz_ = board.clock_hz;
    }
    void reset() {
        polls_ = 0;
        started_ = never;
        played_ = 0;
    }

    // The program has looked at the input.
    void note_poll(Cycle now) {
        polls_ = std::min(polls_ + 1, polls_of_a_wait);
        if (hangs_on_analog_input() && edges_ != nullptr && !edges_->empty() && started_ == never) {
            started_ = now + 1;
        }
    }
    // It has done something else, such as light a digit.
    void note_other_work() { polls_ = 0; }
    bool hangs_on_analog_input() const { return polls_ == polls_of_a_wait; }

    Pins pulled_low() const { return played_ % 2; }

    Cycle next_event(Cycle /*after*/) const {
        return started_ == never ? never : started_ + std::llround((*edges_)[played_] * clock_hz_);
    }
    void run_events(Cycle until) {
        while (next_event(until) <= until) {
            if (++played_ == edges_->size()) {
                reset();
            }
        }
    }

    bool operator==(const TapePlayer&) const = default;

private:
    static constexpr int polls_of_a_wait = 16;

    const TapeEdges* edges_ = nullptr;
    double clock_hz_ = 0;
    int polls_ = 0;
    Cycle started_ = never;
    std::size_t played_ = 0;
};

}  // namespace kitrig::emu::inline chips
