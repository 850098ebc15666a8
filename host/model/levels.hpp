#pragma once

#include <optional>
#include <vector>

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

// Appends to a list of levels, and takes back a spike: a short level between two equal ones.
template <typename AnyLevel>
void add_level(std::vector<AnyLevel>& levels, const AnyLevel& level,
               decltype(AnyLevel::start) longest_spike) {
    const std::size_t count = levels.size();
    if (count >= 2 && levels[count - 2].lines == level.lines &&
        level.start - levels.back().start <= longest_spike) {
        levels.pop_back();
    } else if (count == 0 || levels.back().lines != level.lines) {
        levels.push_back(level);
    }
}

// Picks out of a stream the levels that last, and so leaves out spikes and ghosts.
class LevelFilter {
public:
    explicit LevelFilter(Time shortest, Time start = {}, emu::Lines lines = 0)
        : shortest_(shortest), lines_(lines), start_(start) {}

    // The lines are like this from `now` on. Gives the level before `now`, if it is long enough.
    std::optional<Level> feed(Time now, emu::Lines lines) {
        std::optional<Level> steady;
        feed(now, lines, [&steady](const Level& level) { steady = level; });
        return steady;
    }

    // The same for the paths that every sample takes, where copying an optional is half the work.
    template <typename Handler>
    void feed(Time now, emu::Lines lines, const Handler& on_steady) {
        if (now - start_ >= shortest_) {
            on_steady(Level{lines_, start_, now, is_new_});
            is_new_ = false;
        }
        if (lines != lines_) {
            lines_ = lines;
            start_ = now;
            is_new_ = true;
        }
    }

private:
    Time shortest_;
    emu::Lines lines_;
    Time start_;
    bool is_new_ = true;
};

}  // namespace kitrig::inline model
