#pragma once

#include <algorithm>
#include <cmath>

#include "emu/base/never.hpp"
#include "emu/circuit/lab_setup.hpp"

namespace kitrig::emu::inline board {

// Starts when a program waits for its signal, plays to the end, and rewinds. So it keeps time with
// the program, and two boards that run the same program hear the same.
class TapePlayer {
public:
    // `edges` may be null, and must outlive every copy.
    TapePlayer(const TapeEdges* edges, double clock_hz) : edges_(edges), clock_hz_(clock_hz) {}

    // The program has read the flag of the input.
    void note_poll(Cycle now) {
        polls_ = std::min(polls_ + 1, polls_of_a_wait);
        if (is_awaited() && edges_ != nullptr && !edges_->empty() && started_ == never) {
            started_ = now + 1;
        }
    }
    // It has done something else, such as light a digit.
    void note_other_work() { polls_ = 0; }
    bool is_awaited() const { return polls_ == polls_of_a_wait; }

    Cycle next_event() const {
        return started_ == never ? never : started_ + std::llround((*edges_)[played_] * clock_hz_);
    }
    void run_next_event() {
        if (++played_ == edges_->size()) {
            rewind();
        }
    }
    void rewind() { *this = {edges_, clock_hz_}; }

    bool is_low() const { return played_ % 2 != 0; }

    bool operator==(const TapePlayer&) const = default;

private:
    static constexpr int polls_of_a_wait = 16;

    const TapeEdges* edges_;
    double clock_hz_;
    int polls_ = 0;
    Cycle started_ = never;
    std::size_t played_ = 0;
};

}  // namespace kitrig::emu::inline board
