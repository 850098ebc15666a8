#pragma once

#include "host/checks/regress/board_pair.hpp"
#include "host/sim/seeded_random.hpp"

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

    std::size_t below(std::size_t bound) { return random_.below(bound); }

private:
    struct Number {
        std::size_t from = 0;
        std::size_t to = 0;
        std::uint16_t value = 0;
    };

    void collect_constants(const SearchState& state);
    std::vector<Number> numbers_in(const Keys& keys) const;
    std::uint16_t number_after(const Keys& keys);
    Keys phrase(const Keys& before);
    Keys excerpt();
    void change_number(Keys& keys, const Keys& before);

    const Alphabet& alphabet_;
    const std::vector<Keys>& scenarios_;
    sim::SeededRandom<> random_;
    std::vector<std::uint16_t> addresses_;
    std::vector<std::uint16_t> changed_constants_;
};

}  // namespace kitrig::regress
