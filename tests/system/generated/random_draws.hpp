#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace kitrig::test {

// The standard distributions differ between libraries, and a seed must mean the same everywhere.
class RandomDraws {
public:
    explicit RandomDraws(std::uint64_t seed) : engine_(seed) {}

    int below(std::size_t count) { return static_cast<int>(engine_() % count); }
    bool one_in(int count) { return below(count) == 0; }
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
    }
    // Each decade is as likely as the next.
    double spread_between(double low, double high) {
        return std::exp(between(std::log(low), std::log(high)));
    }

    template <typename Item>
    Item one_of(const std::vector<Item>& items) {
        return items[below(items.size())];
    }

    template <typename Item>
    void shuffle(std::vector<Item>& items) {
        for (std::size_t left = items.size(); left > 1; --left) {
            std::swap(items[left - 1], items[below(left)]);
        }
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace kitrig::test
