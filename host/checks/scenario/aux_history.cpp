#include "host/checks/scenario/aux_history.hpp"

namespace kitrig::scenario {

void AuxHistory::feed(const Sample& sample) {
    constexpr std::size_t most_changes = 1'000'000;
    if (const emu::Lines lines = sample.lines & emu::aux_lines; lines != changes_.back().lines) {
        changes_.push_back({sample.time, lines});
    }
    if (changes_.size() > most_changes) {
        forget_before(changes_[1].time);
    }
}

void AuxHistory::forget_before(Time time) {
    while (changes_.size() > 1 && changes_[1].time <= time) {
        changes_.pop_front();
        ++forgotten_;
    }
    changes_.front().time = std::max(changes_.front().time, time);
}

AuxWatch::AuxWatch(drive::Session& session, const AuxHistory& history, emu::Indicator lines)
    : session_(session),
      history_(history),
      lines_(std::move(lines)),
      next_(history.begin() + 1),
      level_{history.at(0).time, lines_.value(history.at(0).lines)} {}

bool AuxWatch::advance(Time deadline) {
    // Lines that change together can be seen apart, and a bench adds spikes.
    const Time settling = 2 * session_.probe().info().jitter;
    while (session_.wait_for([this] { return next_ < history_.end(); }, deadline)) {
        const AuxHistory::Change change = history_.at(next_);
        if (change.time > deadline) {
            break;
        }
        ++next_;
        if (lines_.value(change.lines) == level_.value) {
            continue;
        }
        session_.wait_until(change.time + settling);
        while (next_ < history_.end() && history_.at(next_).time <= change.time + settling) {
            ++next_;
        }
        if (const unsigned value = lines_.value(history_.at(next_ - 1).lines);
            value != level_.value) {
            level_ = {change.time, value};
            return true;
        }
    }
    return false;
}

}  // namespace kitrig::scenario
