#pragma once

#include "emu/base/signals.hpp"

namespace kitrig::lockstep {

// Maps the reference's cycles to the probe's seconds: a Kalman filter on the phase and period of
// the board's clock. It starts out expecting the period to be near that of `expected_hz`.
class ClockTracker {
public:
    // How far off the expected frequency a board may be and still be followed.
    static constexpr double capture_range = 0.09;

    ClockTracker(double expected_hz, double jitter);

    double time_at(emu::Cycle cycle) const { return time_ + nominal_span(cycle) * stretch_; }
    emu::Cycle cycle_at(double time) const;
    emu::Cycle cycles_in(double seconds) const;
    double seconds_in(emu::Cycle cycles) const {
        return static_cast<double>(cycles) * nominal_period_ * stretch_;
    }
    double least_seconds_in(emu::Cycle cycles) const {
        return seconds_in(cycles) * (1 - period_margin());
    }
    double most_seconds_in(emu::Cycle cycles) const {
        return seconds_in(cycles) * (1 + period_margin());
    }

    // How far from time_at(cycle) a healthy board's edge may be seen.
    double tolerance_at(emu::Cycle cycle) const;

    // How far from `cycle` a closure that was timed there may really have landed.
    emu::Cycle closure_spread_at(emu::Cycle cycle) const;

    // In each of these, `time` may be wrong by `slack` more than the jitter.
    void observe_edge(emu::Cycle cycle, double time, double slack);
    void observe_closure(emu::Cycle cycle, double time, double slack);

    // Takes the phase from this one event and learns nothing of the period from it.
    void anchor(emu::Cycle cycle, double time, double slack);

    // The board's frequency, and the margin on that figure as a share of it.
    double hertz() const { return 1 / (nominal_period_ * stretch_); }
    double frequency_margin() const;

private:
    double nominal_span(emu::Cycle cycle) const {
        return static_cast<double>(cycle - cycle_) * nominal_period_;
    }
    double phase_variance_at(emu::Cycle cycle) const;
    double period_margin() const;
    // The bound of an error is taken as two standard deviations.
    double edge_variance(double slack) const { return (jitter_ + slack) * (jitter_ + slack) / 4; }

    double nominal_period_;
    double jitter_;
    emu::Cycle cycle_ = 0;
    double time_ = 0;
    double stretch_ = 1;
    double phase_variance_ = 0;
    double covariance_ = 0;
    double stretch_variance_;
    double fitted_span_ = 0;
    double stretch_bias_ = 0;
    bool follows_closure_ = false;
};

}  // namespace kitrig::lockstep
