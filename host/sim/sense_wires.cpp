#include "host/sim/sense_wires.hpp"

#include <algorithm>
#include <bit>

#include "host/model/play_queue.hpp"

namespace kitrig::sim {
namespace {

// Levels that are past are dropped in bulk. This affects only the speed.
constexpr std::size_t most_kept = 16;

}  // namespace

SenseWires::SenseWires(emu::Lines lines, const Roughness& roughness)
    : rise_lag_(roughness.rise_lag), driven_{{Time::min(), lines}} {
    if (roughness.spike_seed) {
        random_.emplace(*roughness.spike_seed, Purpose::spikes);
        draw_spike();
    }
}

void SenseWires::draw_spike() {
    constexpr Time shortest = std::chrono::nanoseconds(20);
    BoardRandom& random = random_.value();
    spike_.start = next_interval_ + random.between(probe_tick, spike_interval - probe_tick);
    spike_.end = spike_.start + random.between(shortest, probe_tick - shortest);
    next_interval_ += spike_interval;

    emu::Lines lines = emu::port_lines | emu::aux_lines;
    for (int skip = static_cast<int>(random.between(0, std::popcount(lines))); skip > 0; --skip) {
        lines &= lines - 1;
    }
    spike_.line = lines & -lines;
}

// A line reads high once it has been driven high for a whole rise lag.
emu::Lines SenseWires::lines_at(Time now) {
    now_ = now;
    while (oldest_ + 1 < driven_.size() && driven_[oldest_ + 1].time + rise_lag_ <= now) {
        ++oldest_;
    }
    if (oldest_ > most_kept && 2 * oldest_ > driven_.size()) {
        driven_.erase(driven_.begin(), driven_.begin() + static_cast<long>(oldest_));
        oldest_ = 0;
    }
    emu::Lines lines = driven_[oldest_].lines;
    for (std::size_t next = oldest_ + 1; next < driven_.size() && driven_[next].time <= now;
         ++next) {
        lines &= driven_[next].lines;
    }
    while (spike_.end <= now) {
        draw_spike();
    }
    return spike_.start <= now ? lines ^ spike_.line : lines;
}

Time SenseWires::next_change() const {
    Time next = spike_.start > now_ ? spike_.start : spike_.end;
    for (std::size_t index = oldest_ + 1; index < driven_.size(); ++index) {
        const Time time = driven_[index].time;
        if (time > now_) {
            return std::min(next, time);
        }
        next = std::min(next, time + rise_lag_);
    }
    return next;
}

}  // namespace kitrig::sim
