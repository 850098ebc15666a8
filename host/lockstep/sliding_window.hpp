#pragma once

#include <algorithm>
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

    std::size_t end_index() const { return first_ + items_.size(); }
    bool has(std::size_t index) const { return index < end_index(); }
    const Item& operator[](std::size_t index) const { return items_[index - first_]; }
    std::span<const Item> items() const { return items_; }

    // The last item at or before `time`, or the oldest one.
    template <typename Moment>
    std::size_t index_at(Moment time) const {
        const auto later = std::ranges::upper_bound(items_, time, {}, &Item::time);
        return first_ + std::max<std::ptrdiff_t>(later - items_.begin() - 1, 0);
    }

private:
    std::vector<Item> items_;
    std::size_t first_ = 0;
};

}  // namespace kitrig::lockstep
