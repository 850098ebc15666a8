#include "host/checks/regress/shrink.hpp"

#include <algorithm>

namespace kitrig::regress {
namespace {

class Shrinker {
public:
    Shrinker(const SearchState& state, const BoardPair& start, Keys keys, const Goal& goal,
             Work limit)
        : state_(state), keys_(std::move(keys)), goal_(goal), limit_(limit), before_{start} {}

    Keys run() {
        for (std::size_t length = keys_.size() + 1; keys_.size() < length;) {
            length = keys_.size();
            drop_phrases();
            for (const std::size_t count : {2, 1}) {
                for (std::size_t end = keys_.size(); end >= count;
                     end = std::min(end - 1, keys_.size())) {
                    if (keeps_numbers_whole(end - count)) {
                        try_without(end - count, end);
                    }
                }
            }
        }
        return keys_;
    }

private:
    // Digits shift in, so "E PB 200" can stand for "E202 PB E200", but nobody could read it.
    bool keeps_numbers_whole(std::size_t cut) const {
        return cut == 0 || !state_.layout.alphabet.is_digit(keys_[cut - 1]) ||
               !state_.layout.alphabet.is_digit(keys_[cut]);
    }

    // From the end, so that the snapshots before each cut stay valid.
    void drop_phrases() {
        const auto bounds = state_.layout.alphabet.phrase_bounds(keys_);
        for (std::size_t end = bounds.size() - 1; end > 0; --end) {
            for (const std::size_t count : {end, 8UL, 5UL, 4UL, 3UL, 2UL, 1UL}) {
                if (count <= end && try_without(bounds[end - count], bounds[end])) {
                    end -= count - 1;
                    break;
                }
            }
        }
    }

    bool try_without(std::size_t from, std::size_t to) {
        if (to >= keys_.size() || state_.work > limit_) {
            return false;
        }
        while (before_.size() <= from) {
            BoardPair next = before_.back();
            next.press(keys_[before_.size() - 1]);
            before_.push_back(std::move(next));
        }
        BoardPair boards = before_[from];
        for (std::size_t index = to; index < keys_.size() && !boards.is_dead_end(); ++index) {
            boards.press(keys_[index]);
            if (goal_(boards)) {
                keys_.resize(index + 1);
                keys_.erase(keys_.begin() + from, keys_.begin() + to);
                before_.erase(before_.begin() + from + 1, before_.end());
                return true;
            }
        }
        return false;
    }

    const SearchState& state_;
    Keys keys_;
    const Goal& goal_;
    Work limit_;
    std::vector<BoardPair> before_;  // each key
};

}  // namespace

Keys shrink(const SearchState& state, const BoardPair& start, Keys keys, const Goal& goal,
            Work limit) {
    return Shrinker(state, start, std::move(keys), goal, limit).run();
}

}  // namespace kitrig::regress
