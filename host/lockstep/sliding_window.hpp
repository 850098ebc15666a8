#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace kitrig::lockstep {

// The recent end of an endless sequence. Items keep their index when older ones are dropped.
template <typename Item>
class SlidingWindow {
public:
    void push(const Item& item) { items_.push_back(item); }
    void drop_before(std::size_t index) {
        items_.erase(items_.begin(), items_.begin() + (index - first_));
        first_ = index;
    }

    std::size_t first_index() const { return first_; }
    std::size_t end_index() const { return first_ + items_.size(); }
    bool has(std::size_t index) const { return index < end_index(); }
    const Item& operator[](std::size_t index) const { return items_[index - first_]; }
    std::span<const Item> items() const { return items_; }

    // The last item at or before `time`, or the oldest one.
    template <typename Moment>
    std::size_t index_at(Moment time) const {
        std::size_t low = 0;
        for (std::size_t high = items_.size(); high - low > 1;) {
            const std::size_t middle = (low + high) / 2;
            (items_[middle].time <= time ? low : high) = middle;
        }
        return first_ + low;
    }

private:
    std::vector<Item> items_;
    std::size_t first_ = 0;
};

}  // namespace kitrig::lockstep
