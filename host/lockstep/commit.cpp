#include "host/lockstep/commit.hpp"

#include <algorithm>
#include <cmath>

// Committing bounds the time and memory of the search: it moves the start of all runs forward, so
// that the answers before that point are never revised again. But the hypothesis that fits is
// seldom the only one. A byte that was read and never shown could have any value, and so could its
// copies. So each answer is varied, and the reference is run to the same point. If that alternative
// also fits all that was observed, each byte of RAM and each register bit in which the two runs
// differ is marked unknown. Bytes are varied all at once, and then in halves if that does not fit.

namespace kitrig::lockstep {
namespace {

// This many other values that fit are taken to show all that a byte affects. Chosen by trial.
constexpr std::size_t fitting_values_wanted = 3;
constexpr std::uint32_t values_of_a_byte = 256;
// In seconds: two of the comparator's longest batches, each of which brings another point.
constexpr double longest_wait_for_a_point = 0.6;

// Makes the committed run forget what differs under other hypotheses that fit too.
class Alternatives {
public:
    Alternatives(const ReferenceRun& base, const Observation& observation, const CommitPoint& point,
                 Hypothesis& hypothesis, ReferenceRun& committed)
        : base_(base),
          observation_(observation),
          point_(point),
          hypothesis_(hypothesis),
          committed_(committed) {}

    void try_bytes(const std::vector<Choice>& bytes) {
        if (bytes.empty()) {
            return;
        }
        const ReferenceRun start = start_of(bytes.front());
        bool all_fit = true;
        for (const Hypothesis& alternative : scrambled(hypothesis_, bytes)) {
            all_fit = all_fit && forget_if_fits(start, alternative);
        }
        if (all_fit) {
            return;
        }
        if (bytes.size() == 1) {
            try_every_value(start, bytes.front());
            return;
        }
        const auto middle = bytes.begin() + std::ssize(bytes) / 2;
        try_bytes({bytes.begin(), middle});
        try_bytes({middle, bytes.end()});
    }

    // A flag that a program has worked out from such bytes may differ for only one value of them,
    // and other values may fit only if the press that stopped the program moves too.
    void try_all_values_at_once(const std::vector<Choice>& bytes,
                                const std::vector<Choice>& choices) {
        if (bytes.empty()) {
            return;
        }
        const ReferenceRun start = start_of(bytes.front());
        for (std::uint32_t seed = 1; seed <= values_of_a_byte; ++seed) {
            Hypothesis alternative = randomised(hypothesis_, bytes, seed);
            forget_if_fits(start, alternative);
            for (const Choice& press : choices) {
                if (press.summed_error > 0 && press.stride > bytes.front().stride) {
                    const int room = press.latest - press.earliest + 1;
                    alternative.answers[press.unknown] =
                        press.earliest + static_cast<int>(seed) % room;
                    forget_if_fits(start, alternative);
                }
            }
        }
    }

    void try_closure(const Choice& closure) {
        const ReferenceRun start = start_of(closure);
        Hypothesis alternative = hypothesis_;
        const auto fits_at = [&](int offset) {
            alternative.answers[closure.unknown] = offset;
            return forget_if_fits(start, alternative);
        };
        bool all_fit = true;
        for (const int limit : {closure.earliest, closure.latest}) {
            const int room = std::abs(limit - closure.answer);
            bool fits = true;
            int distance = 0;
            while (fits && distance < room) {
                distance = std::min(room, 3 * distance + 2);  // 2, 8, 26...: few runs reach far
                fits = fits_at(closure.answer + (limit < closure.answer ? -distance : distance));
            }
            all_fit = all_fit && fits;
        }
        // The same moment in another round of a loop fits as well, and leaves other values behind.
        if (!all_fit && closure.is_press_in_the_dark()) {
            const Choice wider =
                closure.is_reset ? closure.with_every_cycle() : closure.with_summed_error();
            for (const int offset : other_answers(wider)) {
                fits_at(offset);
            }
        }
    }

    // Whether one that fits is at another instruction, so that even its stack may differ.
    bool is_any_elsewhere() const { return is_elsewhere_; }

private:
    ReferenceRun start_of(const Choice& choice) const {
        ReferenceRun start = base_;
        start.follow_strides({observation_, hypothesis_}, choice.stride);
        return start;
    }

    void try_every_value(const ReferenceRun& start, const Choice& byte) {
        Hypothesis alternative = hypothesis_;
        std::size_t fitting_values = 0;
        for (const int value : other_answers(byte)) {
            alternative.answers[byte.unknown] = value;
            if (forget_if_fits(start, alternative) && ++fitting_values == fitting_values_wanted) {
                return;
            }
        }
    }

    // An alternative that differs in nothing known is taken to fit without running it to the end.
    bool forget_if_fits(const ReferenceRun& start, const Hypothesis& alternative) {
        const RunInputs inputs{observation_, alternative};
        ReferenceRun run = start;
        const bool has_reached_point = run.follow_to_point(inputs, point_);
        note_runaway(run, hypothesis_);
        if (!has_reached_point) {
            return !run.mismatch();
        }
        ReferenceRun merged = committed_;
        const std::uint16_t run_pc = run.board().pc();
        if (merged.forget_differences(run)) {
            run.follow_to_end(inputs);
            note_runaway(run, hypothesis_);
            if (run.mismatch()) {
                return false;
            }
            is_elsewhere_ |= run_pc != committed_.board().pc();
            committed_ = std::move(merged);
        }
        return true;
    }

    const ReferenceRun& base_;
    const Observation& observation_;
    const CommitPoint& point_;
    Hypothesis& hypothesis_;
    ReferenceRun& committed_;
    bool is_elsewhere_ = false;
};

void drop_committed_answers(Hypothesis& hypothesis, const std::vector<Choice>& committed_choices,
                            const ReferenceRun& base, const Observation& observation) {
    for (const Choice& choice : committed_choices) {
        hypothesis.answers.erase(choice.unknown);
    }
    std::erase_if(hypothesis.answers, [&base](const auto& answer) {
        const Unknown& unknown = answer.first;
        return unknown.kind == Unknown::Kind::floating &&
               unknown.epoch < base.next_contact_change();
    });
    const std::size_t oldest = observation.track(display_track).index_at(base.matched_until());
    std::erase_if(hypothesis.unknown_slots, [oldest](std::size_t slot) { return slot < oldest; });
    std::erase_if(hypothesis.spikes,
                  [&base](double time) { return time < base.time() - least_time_between_spikes; });
    std::erase_if(hypothesis.slot_ends,
                  [&base](double time) { return time < base.time() - base.time_in_doubt(); });
    hypothesis.runaways.erase(hypothesis.runaways.begin(),
                              hypothesis.runaways.lower_bound(base.resets()));
}

}  // namespace

bool commit(ReferenceRun& base, const Observation& observation, const CommitPoint& point,
            Hypothesis& hypothesis, std::vector<Sample>& predicted) {
    std::vector<Choice> choices;
    std::vector<Sample> lines;
    ReferenceRun committed = base;
    if (!committed.follow_to_point({observation, hypothesis, &choices, &lines}, point)) {
        return false;
    }
    const std::set<long> known_runaways = hypothesis.runaways;
    Alternatives alternatives(base, observation, point, hypothesis, committed);
    std::vector<Choice> bytes;
    for (const Choice& choice : choices) {
        if (!choice.is_closure()) {
            bytes.push_back(choice);
        } else if (point.cycles_into_slot) {
            alternatives.try_closure(choice);
        }
    }
    alternatives.try_bytes(bytes);
    if (point.cycles_into_slot) {
        std::erase_if(bytes, [](const Choice& byte) { return !byte.is_read_by_user_program; });
        alternatives.try_all_values_at_once(bytes, choices);
    }

    if (alternatives.is_any_elsewhere() && point.time < base.time() + longest_wait_for_a_point) {
        return false;
    }
    if (std::ranges::any_of(hypothesis.runaways, [&](long resets) {
            return resets < committed.resets() && !known_runaways.contains(resets);
        })) {
        // RAM was not known after that RESET after all, so this must be committed again.
        return false;
    }
    base = committed;
    base.rebase();
    drop_committed_answers(hypothesis, choices, base, observation);
    predicted.insert(predicted.end(), lines.begin(), lines.end());
    return true;
}

}  // namespace kitrig::lockstep
