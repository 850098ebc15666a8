#pragma once

#include <random>

#include "host/checks/regress/board_pair.hpp"

namespace kitrig::regress {

// Invents keys. It knows no command: it recombines the phrases of the scenarios, with numbers from
// them, from the memory map and from the changed code.
class Mutator {
public:
    Mutator(const SearchState& state, const std::vector<Keys>& scenarios, std::uint64_t seed);

    // What might be typed after `keys`.
    Keys sequel(const Keys& keys);
    // `keys` with a number or a phrase changed.
    Keys variant(Keys keys);

    // From 0 up to `bound`, and the same with every standard library.
    std::size_t below(std::size_t bound) { return random_() % bound; }

private:
    struct Number {
        std::size_t from = 0;
        std::size_t to = 0;
        std::uint16_t value = 0;
    };

    template <typename Item>
    const Item& any_of(const std::vector<Item>& items) {
        return items[below(items.size())];
    }
    void collect_constants(const SearchState& state);
    std::vector<Number> numbers_in(const Keys& keys) const;
    std::uint16_t number_after(const Keys& keys);
    Keys phrase(const Keys& before);
    Keys excerpt();
    void change_number(Keys& keys, const Keys& before);

    const Alphabet& alphabet_;
    const std::vector<Keys>& scenarios_;
    std::mt19937_64 random_;
    std::vector<std::uint16_t> addresses_;
    std::vector<std::uint16_t> changed_constants_;
};

}  // namespace kitrig::regress
