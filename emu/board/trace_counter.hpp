#pragma once

#include "emu/base/never.hpp"

namespace kitrig::emu::inline board {

// A binary counter of E cycles. Its top bit, the output, rises halfway and falls as it wraps.
class TraceCounter {
public:
    TraceCounter(Cycle period, bool free_running) : period_(period), free_running_(free_running) {}

    // While held it stays at zero.
    void set_held(bool held, Cycle from) {
        if (held || period_ == 0) {
            started_ = never;
        } else if (started_ == never) {
            started_ = from;
        }
    }

    bool output(Cycle cycle) const { return is_counting(cycle) && count(cycle) >= period_ / 2; }

    Cycle next_change(Cycle after) const {
        if (!is_counting(after)) {
            return never;
        }
        return after - count(after) + (output(after) ? period_ : period_ / 2);
    }

    // Whether the counter is the same at any two times so far apart.
    bool repeats_after(Cycle cycles) const {
        return started_ == never || (free_running_ && cycles % period_ == 0);
    }

    bool operator==(const TraceCounter&) const = default;

private:
    bool is_counting(Cycle cycle) const {
        return started_ != never && (free_running_ || cycle - started_ < period_);
    }
    Cycle count(Cycle cycle) const { return (cycle - started_) % period_; }

    Cycle period_;
    bool free_running_;
    Cycle started_ = never;
};

}  // namespace kitrig::emu::inline board
