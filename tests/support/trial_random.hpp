#pragma once

#include <cmath>

#include "host/sim/seeded_random.hpp"

namespace kitrig::test {

// With the further draws that generated trials need.
template <typename Engine = std::mt19937_64>
class TrialRandom : public sim::SeededRandom<Engine> {
public:
    using sim::SeededRandom<Engine>::SeededRandom;

    bool one_in(int chances) { return this->below(chances) == 0; }
    std::uint8_t byte() { return this->below(256); }

    // Each decade is as likely as the next.
    double spread_between(double low, double high) {
        return std::exp(this->between(std::log(low), std::log(high)));
    }

    template <typename Item>
    void shuffle(std::vector<Item>& items) {
        for (std::size_t left = items.size(); left > 1; --left) {
            std::swap(items[left - 1], items[this->below(left)]);
        }
    }
};

}  // namespace kitrig::test
