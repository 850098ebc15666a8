#pragma once

#include <deque>

#include "host/drive/session.hpp"

namespace kitrig::scenario {

// The latest changes of the auxiliary lines. A step needs them because a program answers before
// the step that started it has ended.
class AuxHistory {
public:
    struct Change {
        Time time{0};
        emu::Lines lines = 0;
    };

    void feed(const Sample& sample);
    // The history then begins at `time`, with the levels of that moment.
    void forget_before(Time time);

    // Indices stay valid as changes are added. One that has been forgotten gives the oldest.
    std::size_t begin() const { return forgotten_; }
    std::size_t end() const { return forgotten_ + changes_.size(); }
    const Change& at(std::size_t index) const {
        return changes_.at(std::max(index, forgotten_) - forgotten_);
    }

private:
    std::deque<Change> changes_{Change{}};
    std::size_t forgotten_ = 0;
};

// Reads the values of some auxiliary lines one by one: from the history, then as they come.
class AuxWatch {
public:
    struct Level {
        Time start{0};
        unsigned value = 0;
    };

    AuxWatch(drive::Session& session, const AuxHistory& history, emu::Indicator lines);

    // At first, the value with which the history begins.
    const Level& level() const { return level_; }
    // Moves to the next value, if it begins by `deadline`.
    bool advance(Time deadline);

private:
    drive::Session& session_;
    const AuxHistory& history_;
    emu::Indicator lines_;
    std::size_t next_;
    Level level_;
};

}  // namespace kitrig::scenario
