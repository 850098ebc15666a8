#pragma once

#include <algorithm>

#include "emu/chips/chip.hpp"

namespace kitrig::emu::inline chips {

// A binary counter of E cycles, as boards have for single steps. It stays at zero while `hold` is
// high. Its top bit, the output, rises halfway and falls as it wraps.
class Counter : public ChipDefaults {
public:
    enum Pin { hold, out };

    static const ChipType& type() {
        static const ChipType counter =
            ChipType{"counter"}.with({"hold", PinKind::input}).with({"out", PinKind::output});
        return counter;
    }

    // With a period of 0 it never fires. One that does not run free fires once.
    Counter(Cycle period, bool runs_free) : period_(period), runs_free_(runs_free) {}

    Cycle period() const { return period_; }
    Counter with_period(Cycle period) const { return {period, runs_free_}; }

    Pins pulled_low() const { return pin_if(!is_high_, out); }
    void set_inputs(Pins levels, Cycle from) {
        if (has_bit(levels, hold) || period_ == 0) {
            started_ = never;
            is_high_ = false;
        } else if (started_ == never) {
            started_ = from;
            run_events(from);
        }
    }

    Cycle next_event(Cycle after) const {
        after = std::max(after, started_);
        if (!is_counting(after)) {
            return never;
        }
        return after - count(after) + (output(after) ? period_ : period_ / 2);
    }
    void run_events(Cycle until) { is_high_ = output(until); }

    // Whether the counter is the same at any two times so far apart.
    bool repeats_after(Cycle cycles) const {
        return started_ == never || (runs_free_ && cycles % period_ == 0);
    }

    bool operator==(const Counter&) const = default;

private:
    bool is_counting(Cycle cycle) const {
        return started_ != never && (runs_free_ || cycle - started_ < period_);
    }
    Cycle count(Cycle cycle) const { return (cycle - started_) % period_; }
    bool output(Cycle cycle) const { return is_counting(cycle) && count(cycle) >= period_ / 2; }

    Cycle period_;
    bool runs_free_;
    bool is_high_ = false;
    Cycle started_ = never;
};

}  // namespace kitrig::emu::inline chips
