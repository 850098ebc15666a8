#include "host/lockstep/clock_tracker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kitrig::lockstep {
namespace {

// Variance that the relative period gains each second. It follows a drift of several hundred ppm a
// second, far more than a crystal's, yet a delay loop that is 0.1 % off stands out against the
// rest.
constexpr double wander = 1.7e-8;
constexpr double sigmas = 3;

// A probe's ticks beat against the scan, so its errors are bounded but far from independent. Errors
// of up to J can tilt a line fitted over a span T by 3 J / T, and move its end by 5 J / 3.
constexpr double worst_tilt = 3;
constexpr double worst_shift = 5.0 / 3;
constexpr double filter_memory = 0.05;  // seconds

// Limits on how far a closure is looked for while the clock is barely measured, chosen by trial.
constexpr double widest_spread_in_jitters = 8;
constexpr double widest_spread_of_span = 1e-3;

}  // namespace

ClockTracker::ClockTracker(double expected_hz, double jitter)
    : nominal_period_(1 / expected_hz),
      jitter_(jitter),
      stretch_variance_(capture_range * capture_range / (sigmas * sigmas)) {}

emu::Cycle ClockTracker::cycle_at(double time) const {
    return cycle_ + cycles_in(time - time_);
}

emu::Cycle ClockTracker::cycles_in(double seconds) const {
    return std::llround(seconds / (nominal_period_ * stretch_));
}

double ClockTracker::phase_variance_at(emu::Cycle cycle) const {
    const double span = std::abs(nominal_span(cycle));
    return phase_variance_ +
           span * (2 * covariance_ + span * (stretch_variance_ + span * (wander / 3)));
}

double ClockTracker::tolerance_at(emu::Cycle cycle) const {
    const double bias = worst_shift * jitter_ + stretch_bias_ * std::abs(nominal_span(cycle));
    const double spread_squared = sigmas * sigmas * phase_variance_at(cycle);
    return jitter_ + nominal_period_ / 2 +
           (spread_squared > bias * bias ? std::sqrt(spread_squared) : bias);
}

emu::Cycle ClockTracker::closure_spread_at(emu::Cycle cycle) const {
    // Before the period has been measured the tolerance is a good part of the span itself.
    const double widest =
        widest_spread_in_jitters * jitter_ + widest_spread_of_span * std::abs(nominal_span(cycle));
    return cycles_in(std::min(tolerance_at(cycle), widest)) + 1;
}

void ClockTracker::observe_edge(emu::Cycle cycle, double time, double slack) {
    // The errors of vague edges do not average out, so one counts only while it is the best we
    // have.
    const double noise = edge_variance(slack);
    if (cycle <= cycle_ || (slack > 0 && phase_variance_at(cycle) < noise)) {
        return;
    }
    if (std::exchange(follows_closure_, false)) {
        // Cycles that the edges cannot tell apart shift all that follows. Contacts that always open
        // late would otherwise pass for a slow clock.
        anchor(cycle, time, slack);
        return;
    }
    const double span = nominal_span(cycle);
    const double phase_variance = phase_variance_at(cycle);
    const double covariance = covariance_ + span * (stretch_variance_ + span * wander / 2);
    const double total_variance = phase_variance + noise;
    const double surprise = time - time_at(cycle);

    time_ = time_at(cycle) + surprise * phase_variance / total_variance;
    stretch_ += surprise * covariance / total_variance;
    cycle_ = cycle;
    if (fitted_span_ < filter_memory) {
        fitted_span_ = std::min(fitted_span_ + span, filter_memory);
        stretch_bias_ = std::min(worst_tilt * jitter_ / fitted_span_, capture_range);
    }
    stretch_variance_ += span * wander - covariance * covariance / total_variance;
    phase_variance_ = phase_variance * noise / total_variance;
    covariance_ = covariance * noise / total_variance;
}

void ClockTracker::observe_closure(emu::Cycle cycle, double time, double slack) {
    if (phase_variance_at(cycle) > (jitter_ + slack) * (jitter_ + slack)) {
        // After a long dark time the closure dates what follows it better than the last edge does.
        anchor(cycle, time, slack);
    } else {
        phase_variance_ = std::max(phase_variance_, edge_variance(0));
    }
    follows_closure_ = true;
}

void ClockTracker::anchor(emu::Cycle cycle, double time, double slack) {
    stretch_variance_ += std::abs(nominal_span(cycle)) * wander;
    cycle_ = cycle;
    time_ = time;
    phase_variance_ = edge_variance(slack);
    covariance_ = 0;
}

double ClockTracker::frequency_margin() const {
    return std::max(sigmas * std::sqrt(stretch_variance_), stretch_bias_) / stretch_;
}

// The first edges are too close together to add much to what was expected.
double ClockTracker::period_margin() const {
    return std::min(frequency_margin(), capture_range + std::abs(stretch_ - 1));
}

}  // namespace kitrig::lockstep
