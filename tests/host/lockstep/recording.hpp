#pragma once

#include <string>
#include <vector>

#include "host/model/reference.hpp"
#include "host/model/report.hpp"

namespace kitrig::test {

// A board and a logic analyser, neither of them ideal.
struct RecordingSetup {
    std::uint64_t seed = 1;  // of power-on RAM, key timing and jitter
    std::vector<std::string> faults;
    std::vector<std::uint8_t> rom;  // empty: the reference's
    double clock_factor = 1;
    double drift_per_second = 0;
    double jitter = 3e-6;
    bool samples_on_ticks = false;  // every 2 * jitter, which beats against the scan
    double reset_lag = 0;
    bool waits_for_start = true;  // before the next key
    double opening_lag = 0;       // of the keys
    int bounces = 0;
    double shortest_hold = 0.03;
    double longest_hold = 0.05;
    double shortest_gap = 0.04;
    double longest_gap = 0.06;
};

// Presses `keys` at random moments on a board that is already running.
std::vector<Sample> record(const Reference& reference, const std::string& keys,
                           const RecordingSetup& setup);

Check judge(const Reference& reference, const std::vector<Sample>& samples,
            Time jitter = std::chrono::microseconds(4));

}  // namespace kitrig::test
