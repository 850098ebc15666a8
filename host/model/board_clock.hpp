#pragma once

#include <cmath>

#include "host/model/sample.hpp"

namespace kitrig::inline model {

// A board stops only between instructions. None is longer than this, so no run passes its end by
// more, and a change of the contacts must be queued this far ahead.
constexpr emu::Cycle longest_overshoot = 32;

// Maps a board's cycles to the probe's time and back. Like a crystal that warms up, the clock's
// period creeps by the fraction `drift`, three quarters of it in the first minute.
class BoardClock {
public:
    // `cycle_at_zero` may lie part of the way through a cycle.
    explicit BoardClock(double hertz, double drift = 0, double cycle_at_zero = 0)
        : hertz_(hertz),
          nanoseconds_per_cycle_(1e9 / hertz),
          drift_(drift),
          warm_up_cycles_(60 * hertz),
          cycle_at_zero_(cycle_at_zero) {}

    double hertz() const { return hertz_; }
    // From now on every cycle falls this much later.
    void delay(double seconds) { cycle_at_zero_ -= seconds * hertz_; }

    // These two leave the drift out, and work in seconds.
    double steady_time_of(emu::Cycle cycle) const {
        return (static_cast<double>(cycle) - cycle_at_zero_) / hertz_;
    }
    emu::Cycle nearest_cycle(double seconds) const {
        return std::llround(seconds * hertz_ + cycle_at_zero_);
    }

    Time start_of(emu::Cycle cycle) const {
        const double cycles = static_cast<double>(cycle) - cycle_at_zero_;
        const double nanoseconds = (cycles + lag(cycles)) * nanoseconds_per_cycle_;
        return Time(std::llround(nanoseconds));
    }

    Time time_of(const emu::Edge& edge) const { return start_of(edge.cycle + 1); }

    // The first cycle that starts at `time` or later.
    emu::Cycle first_cycle_from(Time time) const {
        const double steady = (static_cast<double>(time.count()) - 0.5) / nanoseconds_per_cycle_;
        double cycles = steady;
        for (int round = 0; round < 4; ++round) {
            cycles = steady - lag(cycles);
        }
        return static_cast<emu::Cycle>(std::ceil(cycles + cycle_at_zero_));
    }

private:
    double lag(double cycles) const {
        return drift_ == 0 ? 0 : drift_ * cycles * cycles / (std::abs(cycles) + warm_up_cycles_);
    }

    double hertz_;
    double nanoseconds_per_cycle_;
    double drift_;
    double warm_up_cycles_;
    double cycle_at_zero_;
};

}  // namespace kitrig::inline model
