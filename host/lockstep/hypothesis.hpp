#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "emu/base/signals.hpp"

namespace kitrig::lockstep {

// Something about the board that the probe cannot tell directly.
struct Unknown {
    enum class Kind {
        closure,    // the exact cycle of a contact change; `index` counts the changes
        ram,        // a byte never written; `index` is its offset
        floating,   // an undriven bus; `index` is the address, `epoch` counts contact changes
        registers,  // what reset left alone; `index` is the byte's place among the registers
    };

    Kind kind = Kind::closure;
    std::size_t index = 0;
    std::size_t epoch = 0;
    std::size_t read = 0;  // counts the floating reads of the epoch

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer
    auto operator<=>(const Unknown&) const = default;
};

// An unknown as it came up in a run of the reference, and the answer that the run took: a byte, or
// for a closure the distance in cycles from where the probe timed it.
struct Choice {
    Unknown unknown;
    int answer = 0;
    long stride = 0;  // how many strides of the run came before it
    long slots = 0;   // and how many slots had been matched
    std::uint8_t unknown_bits = 0;
    int earliest = 0;
    int latest = 0;
    bool is_reset = false;
    bool is_read_by_user_program = false;  // one that runs in RAM
    // If no scan shows between keys, the errors of their times add up in the phase of the running
    // program. A press may then lie this many cycles beyond `earliest` and `latest`.
    int summed_error = 0;
    bool wants_every_cycle = false;  // also far from the measured time

    bool is_closure() const { return unknown.kind == Unknown::Kind::closure; }

    // Such a press may have stopped a running program.
    bool is_press_in_the_dark() const { return is_reset || summed_error > 0; }
    Choice with_every_cycle() const {
        Choice finer = *this;
        finer.wants_every_cycle = true;
        return finer;
    }
    Choice with_summed_error() const {
        Choice wider = *this;
        wider.earliest -= summed_error;
        wider.latest += summed_error;
        return wider;
    }

    // The answer with the unknown bits taken from `bits`.
    int with_bits(int bits) const { return (answer & ~unknown_bits) | (bits & unknown_bits); }
};

// Two edges this close, about three frames, are not both put down to spikes.
constexpr double least_time_between_spikes = 0.03;

// One possible history of the board. An unknown that it leaves out gets the likeliest answer.
struct Hypothesis {
    std::map<Unknown, int> answers;
    std::vector<std::size_t> unknown_slots;  // observed ones, whose segments cannot be known
    std::vector<double> spikes;              // when one fell on an edge and moved it
    std::set<double> slot_ends;              // of slots that could also have ended sooner
    // After this many resets, a history that had fitted left all that the reference can predict.
    std::set<long> runaways;

    // A floating address is likeliest to read as it last did.
    int answer(const Unknown& unknown, int likeliest) const;
    bool has_spike_between(double from, double until) const {
        return std::ranges::any_of(spikes, [=](double at) { return at >= from && at <= until; });
    }
};

// The other answers that are worth trying, likeliest first.
std::vector<int> other_answers(const Choice& choice);

// False when there are too many answers to try them all.
bool can_try_every_answer(const Choice& choice);

// In any 256 seeds in a row, each byte takes every value.
Hypothesis randomised(Hypothesis hypothesis, const std::vector<Choice>& bytes, std::uint32_t seed);

// Hypotheses that give all of these bytes other values at once. If none of them changes anything,
// the bytes are taken not to matter.
std::vector<Hypothesis> scrambled(const Hypothesis& hypothesis, const std::vector<Choice>& bytes);

}  // namespace kitrig::lockstep
