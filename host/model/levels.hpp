#pragma once

#include <optional>

#include "host/model/sample.hpp"

namespace kitrig::inline model {

// A time in which some lines do not change.
struct Level {
    emu::Lines lines = 0;
    Time start{0};
    Time end{0};         // so far
    bool is_new = true;  // false if its start has been reported before

    Time length() const { return end - start; }
};

// Picks out of a stream the levels that last, and so leaves out spikes and ghosts.
class LevelFilter {
public:
    explicit LevelFilter(Time shortest, Time start = {}, emu::Lines lines = 0)
        : shortest_(shortest), level_{lines, start} {}

    // The lines are like this from `now` on. Gives the level before `now`, if it is long enough.
    std::optional<Level> feed(Time now, emu::Lines lines) {
        std::optional<Level> steady;
        level_.end = now;
        if (level_.length() >= shortest_) {
            steady = level_;
            level_.is_new = false;
        }
        if (lines != level_.lines) {
            level_ = {lines, now};
        }
        return steady;
    }

private:
    Time shortest_;
    Level level_;
};

}  // namespace kitrig::inline model
