#include "host/bench/live_board.hpp"

#include <algorithm>

namespace kitrig::bench {

emu::Lines LiveBoard::lines_at(Time now) {
    if (now < steady_until_) {
        return lines_;
    }
    if (now >= forecast_end_) {
        forecast(now);
    }
    lines_ = wires_ahead_.lines_at(now);
    steady_until_ = std::min(forecast_end_, wires_ahead_.next_change());
    return lines_;
}

void LiveBoard::drive_contacts(Time now, emu::Contacts closed) {
    board_.drive_contacts(now, closed);
    forecast_cycles_ = shortest_forecast;
    forecast_end_ = Time::min();
    steady_until_ = Time::min();
}

// Forecasts grow while they come true, so a fast pattern wastes little.
void LiveBoard::forecast(Time now) {
    const emu::Cycle present = board_.clock().first_cycle_from(now);
    board_.run_until(present - longest_overshoot - 1, wires_);
    wires_.lines_at(now);  // forgets the edges that have passed

    ahead_ = board_;
    wires_ahead_ = wires_;
    ahead_.run_until(present + forecast_cycles_, wires_ahead_);
    forecast_end_ = board_.clock().start_of(present + forecast_cycles_);
    forecast_cycles_ = std::min(2 * forecast_cycles_, longest_forecast);
}

}  // namespace kitrig::bench
