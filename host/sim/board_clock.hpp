#pragma once

#include <cmath>

#include "host/model/sample.hpp"

namespace kitrig::sim {

// Maps a board's cycles to the probe's time and back. Like a crystal that warms up, the clock's
// period creeps by the fraction `drift`, three quarters of it in the first minute.
class BoardClock {
public:
    // `cycle_at_zero` may lie part of the way through a cycle.
    BoardClock(double hertz, double drift, double cycle_at_zero)
        : nanoseconds_per_cycle_(1e9 / hertz),
          drift_(drift),
          warm_up_cycles_(60 * hertz),
          cycle_at_zero_(cycle_at_zero) {}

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
        return drift_ * cycles * cycles / (std::abs(cycles) + warm_up_cycles_);
    }

    double nanoseconds_per_cycle_;
    double drift_;
    double warm_up_cycles_;
    double cycle_at_zero_;
};

}  // namespace kitrig::sim
