#include "host/lockstep/hypothesis.hpp"

#include "emu/base/noise.hpp"

namespace kitrig::lockstep {
namespace {

// Each cycle this near to a closure's measured time is tried, which covers the jitter and the lag
// of an opening contact several times over. The counts of tries further out were chosen by trial.
constexpr int nearby_cycles = 128;
constexpr int far_tries_for_key = 200;
constexpr int far_tries_for_reset = 8;
constexpr int most_far_tries = 8192;  // 4 ms at 2 MHz, which covers the delay of RESET

std::vector<int> other_cycles(const Choice& choice) {
    const int reach = std::max(choice.latest, -choice.earliest);
    // RESET may lag by milliseconds, and little hangs on its exact cycle.
    const int dense = choice.is_reset ? -choice.earliest : nearby_cycles + choice.summed_error;
    const int far_tries = choice.is_reset ? far_tries_for_reset : far_tries_for_key;
    const int sparse_step =
        choice.wants_every_cycle ? 1 + reach / most_far_tries : std::max(2, reach / far_tries);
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

std::vector<int> other_bytes_for(const Choice& choice) {
    std::vector<int> values;
    for (int flips = choice.unknown_bits; flips != 0; flips = (flips - 1) & choice.unknown_bits) {
        values.push_back(choice.answer ^ flips);
    }
    return values;
}

}  // namespace

int Hypothesis::answer(const Unknown& unknown, int likeliest) const {
    const auto after = answers.upper_bound(unknown);
    if (after == answers.begin()) {
        return likeliest;
    }
    Unknown latest = std::prev(after)->first;
    latest.read = unknown.read;
    return latest == unknown ? std::prev(after)->second : likeliest;
}

std::vector<int> other_answers(const Choice& choice) {
    return choice.is_closure() ? other_cycles(choice) : other_bytes_for(choice);
}

bool can_try_every_answer(const Choice& choice) {
    return !choice.is_closure() || choice.latest <= nearby_cycles;
}

Hypothesis randomised(Hypothesis hypothesis, const std::vector<Choice>& bytes, std::uint32_t seed) {
    std::uint64_t index = 0;
    for (const Choice& byte : bytes) {
        // An odd step visits every value. Its own step for each byte keeps them unrelated.
        const std::uint32_t step = emu::noise_byte(1, index) | 1U;
        const std::uint32_t value = emu::noise_byte(0, index++) + seed * step;
        hypothesis.answers[byte.unknown] = byte.with_bits(static_cast<std::uint8_t>(value));
    }
    return hypothesis;
}

std::vector<Hypothesis> scrambled(const Hypothesis& hypothesis, const std::vector<Choice>& bytes) {
    Hypothesis complement = hypothesis;
    for (const Choice& byte : bytes) {
        complement.answers[byte.unknown] = byte.with_bits(~byte.answer);
    }
    // The second is for results such as sums, where complements cancel.
    return {complement, randomised(hypothesis, bytes, 0)};
}

}  // namespace kitrig::lockstep
