#include "host/lockstep/choices.hpp"

#include <algorithm>

#include "emu/base/noise.hpp"

namespace kitrig::lockstep {
namespace {

constexpr int nearby_cycles = 128;

std::vector<int> closure_alternatives(const Choice& choice) {
    const int reach = std::max(choice.latest, -choice.earliest);
    // RESET may lag by milliseconds, and little hangs on its exact cycle.
    const int dense = choice.is_reset ? -choice.earliest : nearby_cycles + choice.summed_error;
    const int sparse_step = std::max(2, reach / (choice.is_reset ? 8 : 200));
    std::vector<int> offsets;
    for (int distance = 0; distance <= reach; distance += distance < dense ? 1 : sparse_step) {
        for (const int offset : {distance, -distance - 1}) {
            if (offset != choice.answer && offset >= choice.earliest && offset <= choice.latest) {
                offsets.push_back(offset);
            }
        }
    }
    return offsets;
}

std::vector<int> byte_alternatives(const Choice& choice) {
    std::vector<int> values;
    for (int flips = choice.unknown_bits; flips != 0; flips = (flips - 1) & choice.unknown_bits) {
        values.push_back(choice.answer ^ flips);
    }
    return values;
}

}  // namespace

int Guess::answer(const Question& question, int likeliest) const {
    const auto after = answers.upper_bound(question);
    if (after == answers.begin()) {
        return likeliest;
    }
    Question latest = std::prev(after)->first;
    latest.read = question.read;
    return latest == question ? std::prev(after)->second : likeliest;
}

std::vector<int> alternatives(const Choice& choice) {
    return choice.is_closure() ? closure_alternatives(choice) : byte_alternatives(choice);
}

bool are_alternatives_complete(const Choice& choice) {
    return !choice.is_closure() || choice.latest <= nearby_cycles;
}

Guess randomised(Guess guess, const std::vector<Choice>& bytes, std::uint32_t seed) {
    std::uint64_t index = 0;
    for (const Choice& byte : bytes) {
        guess.answers[byte.question] = byte.with_bits(emu::noise_byte(seed, index++));
    }
    return guess;
}

std::vector<Guess> scrambled(const Guess& guess, const std::vector<Choice>& bytes) {
    Guess complement = guess;
    for (const Choice& byte : bytes) {
        complement.answers[byte.question] = byte.with_bits(~byte.answer);
    }
    // The second is for results such as sums, where complements cancel.
    return {complement, randomised(guess, bytes, 0)};
}

}  // namespace kitrig::lockstep
