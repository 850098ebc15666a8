#pragma once

#include <optional>
#include <vector>

#include "host/sim/roughness.hpp"
#include "host/sim/seeded_random.hpp"

namespace kitrig::sim {

// The board's lines as they reach the probe's pins: with roughness they rise late and pick up
// spikes. It is a value, and the same spikes come however often it is asked.
class SenseWires {
public:
    // There is one spike in each interval, on any one line and at any moment.
    static constexpr Time spike_interval = std::chrono::milliseconds(500);

    SenseWires(emu::Lines lines, const Roughness& roughness);

    // The board drives these levels from `at` on. Calls come in order of time.
    void drive(Time at, emu::Lines lines) { driven_.emplace_back() = {at, lines}; }

    // `now` never goes back.
    emu::Lines lines_at(Time now);
    // The first moment after the last one asked for at which the lines may differ.
    Time next_change() const;

private:
    struct Drive {
        Time time{0};
        emu::Lines lines = 0;
    };

    struct Spike {
        Time start = Time::max();
        Time end = Time::max();
        emu::Lines line = 0;
    };

    void draw_spike();

    Time rise_lag_;
    std::vector<Drive> driven_;
    std::size_t oldest_ = 0;  // the levels that held one rise lag ago
    Time now_ = Time::min();
    std::optional<BoardRandom> random_;
    Spike spike_;  // the one that is on, or the next
    Time next_interval_{0};
};

}  // namespace kitrig::sim
