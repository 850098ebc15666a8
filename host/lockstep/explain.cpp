#include "host/lockstep/explain.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "host/lockstep/edge_doubt.hpp"

// The search for a hypothesis under which the reference shows what the probe saw. The reference
// runs until the first mismatch, and notes each unknown that it meets: the exact cycle of a contact
// change, or a byte that was never written. The search then changes one answer at a time, runs the
// reference again from there, and keeps a change that carries it further. If none does, it tries
// dearer things in turn: a change that only alters the mismatch, together with later changes; what
// an earlier run of the program would have left in RAM; many bytes at once; every cycle of an older
// press; an edge that was misread; and a press that is off by the errors of earlier ones. When all
// fail, the board differs, unless some answer altered the mismatch without curing it: then the
// outcome hangs on an unknown, and nothing can be said.

namespace kitrig::lockstep {
namespace {

// The budgets bound the time that a faulty board costs. Those with no reason given were chosen by
// trial; the campaigns of docs/lockstep.md are what shows them to be enough for healthy boards.
constexpr int most_revisions = 2000;
// The latest bytes get every value tried; older ones only if scrambling them changes something.
constexpr std::size_t bytes_always_tried = 8;
constexpr std::size_t most_branches = 24;
constexpr std::size_t most_branches_of_a_kind = 4;
constexpr std::size_t most_choices_after_branch = 16;
constexpr int most_revisions_after_branch = 6;
// About a round of a polling loop. Mismatches that are closer count as one.
constexpr emu::Cycle small_shift = 12;
// After two frames a closure can matter only through what it left in memory, such as a count, and a
// few of its cycles are enough to show that: about one instruction and about three, either way.
constexpr long slots_to_show_a_closure = 16;
constexpr int short_shift = 3;
constexpr int long_shift = 9;
// As many runs as every value of one byte takes.
constexpr std::uint32_t random_hypotheses = 256;
// Longer than the start-up of a PROM that anyone would wait for.
constexpr double seconds_of_earlier_run = 2;

// An answer that leads to another mismatch, and no further.
struct Branch {
    Unknown unknown;
    int answer = 0;
    Mismatch mismatch;
};

enum class Order { closures_first, latest_first };

// One attempt to get past a mismatch by changing answers.
class HypothesisSearch {
public:
    HypothesisSearch(const ReferenceRun& base, const Observation& observation,
                     Hypothesis& hypothesis)
        : base_(base), observation_(observation), hypothesis_(hypothesis), stuck_(base) {
        stuck_.follow_to_end({observation_, hypothesis_, &choices_});
        std::reverse(choices_.begin(), choices_.end());
        if (stuck_.mismatch()) {
            note_runaway(stuck_, hypothesis_);
        }
    }

    const ReferenceRun& stuck() const { return stuck_; }
    bool hangs_on_unknowns() const { return hangs_on_unknowns_; }
    bool branches_on_unknowns() const { return branches_on_unknowns_; }

    bool change_one_answer(Order order) {
        if (order == Order::closures_first) {
            std::stable_partition(choices_.begin(), choices_.end(),
                                  std::mem_fn(&Choice::is_closure));
        }
        std::vector<Choice> older_bytes;
        std::size_t bytes_tried = 0;
        for (const Choice& choice : choices_) {
            const bool is_register = choice.unknown.kind == Unknown::Kind::registers;
            if (is_register || (!choice.is_closure() && ++bytes_tried > bytes_always_tried)) {
                older_bytes.push_back(choice);
            } else if (improve(choice)) {
                return true;
            }
        }
        return improve_one_of(older_bytes);
    }

    // The other side of a decision may explain more only together with other answers: the cycle of
    // the release, or a byte that was chosen to suit the wrong side.
    bool take_another_branch() {
        return std::ranges::any_of(branches_,
                                   [this](const Branch& branch) { return follow(branch); });
    }

    // The board may have run this program before, and so hold what the program goes on to write,
    // such as the mark of a warm start. No random choice would hit on that.
    bool assume_an_earlier_run() {
        if (std::ranges::none_of(choices_, [](const Choice& choice) {
                return choice.unknown.kind == Unknown::Kind::ram;
            })) {
            return false;
        }
        emu::Board later = stuck_.board();
        std::vector<emu::Edge> edges;
        later.run_until(later.now() + stuck_.clock().cycles_in(seconds_of_earlier_run), edges);
        const auto ram = std::as_const(later).ram();
        Hypothesis hypothesis = hypothesis_;
        for (std::size_t offset = 0; offset < ram.size(); ++offset) {
            if (base_.board().is_unknown(offset) && !later.is_unknown(offset)) {
                hypothesis.answers[{Unknown::Kind::ram, offset}] = ram[offset];
            }
        }
        const ReferenceRun run = run_with(hypothesis);
        if (reach_of(run) <= reach_of(stuck_) || owes_fit_to_unknown_code(run)) {
            return false;
        }
        hypothesis_.answers = hypothesis.answers;
        return true;
    }

    // A branch can hang on several bytes at once, as in a comparison of 16-bit values.
    bool change_many_bytes() {
        std::vector<Choice> bytes;
        std::ranges::copy_if(choices_, std::back_inserter(bytes),
                             [](const Choice& choice) { return !choice.is_closure(); });
        std::vector<Choice> unseen;
        collect_unseen(bytes, unseen);
        for (std::uint32_t seed = 1; seed <= random_hypotheses && !unseen.empty(); ++seed) {
            const Hypothesis hypothesis = randomised(hypothesis_, unseen, seed);
            const ReferenceRun run = run_with(hypothesis);
            if (reach_of(run) > reach_of(stuck_) && !owes_fit_to_unknown_code(run)) {
                hypothesis_.answers = hypothesis.answers;
                return true;
            }
            if (reach_of(run) >= reach_of(stuck_)) {
                hangs_on_unknowns_ |= predicts_otherwise(run);
                branches_on_unknowns_ = branches_on_unknowns_ || takes_other_path(run, hypothesis);
            }
        }
        return false;
    }

    // Of a loop that a press has stopped, only some rounds and phases fit. If the digits tell
    // which, they may also hang on other unknowns, in more ways than can be tried.
    bool move_a_press_in_the_dark() {
        return std::ranges::any_of(choices_, [this](const Choice& choice) {
            if (!choice.is_press_in_the_dark()) {
                return false;
            }
            has_changed_a_digit_ = false;
            const bool is_better = improve(choice, true);
            branches_on_unknowns_ |= has_changed_a_digit_;
            return is_better || (has_changed_a_digit_ && !can_try_every_answer(choice) &&
                                 improve(choice.with_every_cycle(), true));
        });
    }

    // The latest press stands in for all those whose errors a program may have summed.
    bool allow_for_summed_errors() {
        const auto latest = std::ranges::find_if(choices_, &Choice::summed_error);
        if (latest == choices_.end() || is_old_closure(*latest)) {
            return false;
        }
        const bool did_hang = hangs_on_unknowns_;
        const bool is_better = improve(latest->with_summed_error());
        // Moving a press this far always changes the outcome, so that is no reason for doubt.
        hangs_on_unknowns_ = did_hang;
        if (is_better) {
            // Other rounds of the program's loop would fit too, so what it holds is unknown.
            hypothesis_.runaways.insert(stuck_.resets());
        }
        return is_better;
    }

private:
    bool follow(const Branch& branch) {
        Hypothesis hypothesis = hypothesis_;
        std::erase_if(hypothesis.answers, [&branch](const auto& answer) {
            return answer.first.kind == Unknown::Kind::closure && answer.first > branch.unknown;
        });
        hypothesis.answers[branch.unknown] = branch.answer;
        for (int round = 0; round < most_revisions_after_branch; ++round) {
            HypothesisSearch onward(base_, observation_, hypothesis);
            if (reach_of(onward.stuck_) > reach_of(stuck_)) {
                hypothesis_ = hypothesis;
                return true;
            }
            onward.keep_choices_after(branch.unknown);
            if (!onward.change_one_answer(Order::latest_first)) {
                hangs_on_unknowns_ |=
                    onward.hangs_on_unknowns_ && reach_of(onward.stuck_) == reach_of(stuck_);
                break;
            }
        }
        hypothesis_.runaways.merge(hypothesis.runaways);
        return false;
    }

    void keep_choices_after(const Unknown& unknown) {
        const auto branch = std::ranges::find(choices_, unknown, &Choice::unknown);
        // The other side may light a digit for the first time, whose byte was read before.
        std::vector<Choice> shown;
        if (stuck_.mismatch().value().kind == Mismatch::Kind::wrong_segments) {
            std::copy_if(branch, choices_.end(), std::back_inserter(shown),
                         [](const Choice& choice) { return !choice.is_closure(); });
            shown.resize(std::min(shown.size(), bytes_always_tried));
        }
        choices_.erase(branch, choices_.end());
        choices_.resize(std::min(choices_.size(), most_choices_after_branch));
        choices_.insert(choices_.end(), shown.begin(), shown.end());
    }

    ReferenceRun run_with(const Hypothesis& hypothesis) const {
        ReferenceRun run = base_;
        run.follow_to_end({observation_, hypothesis});
        note_runaway(run, hypothesis_);
        return run;
    }

    static bool is_at_same_instruction(const ReferenceRun& one, const ReferenceRun& other) {
        return one.board().pc() == other.board().pc() && one.board().now() == other.board().now();
    }

    // Whether the program has branched otherwise before the mismatch, though no line shows it yet.
    bool takes_other_path(const ReferenceRun& run, const Hypothesis& hypothesis) const {
        if (is_at_same_instruction(run, stuck_)) {
            return false;
        }
        ReferenceRun one = base_;
        ReferenceRun other = base_;
        one.follow_until({observation_, hypothesis}, stuck_.mismatch().value().time);
        other.follow_until({observation_, hypothesis_}, stuck_.mismatch().value().time);
        return !is_at_same_instruction(one, other);
    }

    // Those that the board has not shown before the mismatch.
    void collect_unseen(const std::vector<Choice>& bytes, std::vector<Choice>& unseen) const {
        if (bytes.empty()) {
            return;
        }
        if (reach_of(run_with(scrambled(hypothesis_, bytes).front())) >= reach_of(stuck_)) {
            unseen.insert(unseen.end(), bytes.begin(), bytes.end());
        } else if (bytes.size() > 1) {
            const auto middle = bytes.begin() + std::ssize(bytes) / 2;
            collect_unseen({bytes.begin(), middle}, unseen);
            collect_unseen({middle, bytes.end()}, unseen);
        }
    }

    static double reach_of(const ReferenceRun& run) {
        return run.mismatch() ? run.matched_until() : HUGE_VAL;
    }

    // Unknown code can be made to explain anything, but what came before it is evidence.
    bool owes_fit_to_unknown_code(const ReferenceRun& run) const {
        return run.has_met_unknown_code_by(stuck_.mismatch().value().time);
    }

    bool is_old_closure(const Choice& choice) const {
        return choice.is_closure() && stuck_.slots() - choice.slots >= slots_to_show_a_closure;
    }

    bool still_matters(const Choice& closure, const ReferenceRun& start) const {
        const Mismatch& stuck = stuck_.mismatch().value();
        const int room = closure.latest - closure.earliest;
        Hypothesis hypothesis = hypothesis_;
        for (const int shift : {-short_shift, short_shift, -long_shift, long_shift, -room, room}) {
            hypothesis.answers[closure.unknown] = closure.answer + shift;
            ReferenceRun run = start;
            run.follow_to_end({observation_, hypothesis});
            if (reach_of(run) > reach_of(stuck_) ||
                (reach_of(run) == reach_of(stuck_) &&
                 !run.mismatch().value().is_near(stuck, 2 * room))) {
                return true;
            }
        }
        return false;
    }

    // Adopts the answer that explains the most, if that is more than before.
    bool improve(const Choice& choice, bool is_thorough = false) {
        ReferenceRun start = base_;
        start.follow_strides({observation_, hypothesis_}, choice.stride);
        ReferenceRun run = start;
        if (!is_thorough && is_old_closure(choice) && !still_matters(choice, start)) {
            return false;
        }
        int best = choice.answer;
        double best_reach = reach_of(stuck_);
        const bool was_answered = hypothesis_.answers.contains(choice.unknown);
        int& answer = hypothesis_.answers[choice.unknown];
        RunInputs inputs{observation_, hypothesis_};
        inputs.known_code_until = stuck_.mismatch().value().time;
        for (const int alternative : other_answers(choice)) {
            answer = alternative;
            run = start;
            run.follow_to_end(inputs);
            note_runaway(run, hypothesis_);
            if (reach_of(run) > best_reach && !owes_fit_to_unknown_code(run)) {
                best = alternative;
                best_reach = reach_of(run);
            } else {
                note_outcome(choice, alternative, run);
            }
            if (!run.mismatch() && best == alternative) {
                break;
            }
        }
        answer = best;
        if (best == choice.answer && !was_answered) {
            hypothesis_.answers.erase(choice.unknown);
        }
        return best != choice.answer;
    }

    bool predicts_otherwise(const ReferenceRun& run) const {
        return !run.mismatch() || run.unknown_code_address() ||
               !run.mismatch()->is_like(stuck_.mismatch().value());
    }

    void note_outcome(const Choice& choice, int answer, const ReferenceRun& run) {
        const bool is_tie = reach_of(run) >= reach_of(stuck_);
        has_changed_a_digit_ |=
            !is_tie && run.mismatch().value().kind == Mismatch::Kind::wrong_segments;
        if (is_tie && !predicts_otherwise(run)) {
            return;
        }
        const bool is_digit = stuck_.mismatch()->kind == Mismatch::Kind::wrong_segments;
        if (!choice.is_closure() || (is_digit && !can_try_every_answer(choice))) {
            hangs_on_unknowns_ |= is_tie;
        } else if (run.mismatch() && is_new_branch(choice.unknown, *run.mismatch())) {
            branches_.push_back({choice.unknown, answer, *run.mismatch()});
        }
    }

    // Each kind of outcome gets its share, so that small shifts in time cannot crowd out the rest.
    bool is_new_branch(const Unknown& unknown, const Mismatch& mismatch) const {
        std::size_t of_its_kind = 0;
        for (const Branch& branch : branches_) {
            if (branch.unknown == unknown && branch.mismatch.kind == mismatch.kind) {
                if (branch.mismatch.is_near(mismatch, small_shift) ||
                    ++of_its_kind == most_branches_of_a_kind) {
                    return false;
                }
            }
        }
        return branches_.size() < most_branches;
    }

    bool matter(const std::vector<Choice>& bytes) const {
        return std::ranges::any_of(
            scrambled(hypothesis_, bytes), [this](const Hypothesis& hypothesis) {
                const ReferenceRun run = run_with(hypothesis);
                return reach_of(run) != reach_of(stuck_) || predicts_otherwise(run);
            });
    }

    bool improve_one_of(const std::vector<Choice>& bytes) {
        if (bytes.empty() || !matter(bytes)) {
            return false;
        }
        if (bytes.size() == 1) {
            return improve(bytes.front());
        }
        const auto middle = bytes.begin() + std::ssize(bytes) / 2;
        return improve_one_of({bytes.begin(), middle}) || improve_one_of({middle, bytes.end()});
    }

    const ReferenceRun& base_;
    const Observation& observation_;
    Hypothesis& hypothesis_;
    ReferenceRun stuck_;
    std::vector<Choice> choices_;  // latest first
    std::vector<Branch> branches_;
    bool hangs_on_unknowns_ = false;
    bool branches_on_unknowns_ = false;
    bool has_changed_a_digit_ = false;  // one that had agreed
};

Agreement search(const ReferenceRun& base, const Observation& observation, Hypothesis& hypothesis,
                 Order order) {
    for (int round = 0; round < most_revisions; ++round) {
        const std::size_t runaways = hypothesis.runaways.size();
        HypothesisSearch attempt(base, observation, hypothesis);
        const std::optional<Mismatch>& mismatch = attempt.stuck().mismatch();
        if (!mismatch) {
            return Agreement::agrees;
        }
        if (attempt.change_one_answer(order) || attempt.take_another_branch() ||
            attempt.assume_an_earlier_run() || attempt.change_many_bytes() ||
            attempt.move_a_press_in_the_dark() || doubt_an_edge(base, observation, hypothesis) ||
            attempt.allow_for_summed_errors()) {
            continue;
        }
        if (hypothesis.runaways.contains(attempt.stuck().resets())) {
            return Agreement::unknowable;
        }
        if (hypothesis.runaways.size() != runaways) {
            // RAM was not known after that RESET after all.
            continue;
        }
        if (!attempt.hangs_on_unknowns()) {
            return attempt.branches_on_unknowns() ? Agreement::unknowable : Agreement::differs;
        }
        if (mismatch->kind != Mismatch::Kind::wrong_segments) {
            return Agreement::unknowable;
        }
        hypothesis.unknown_slots.push_back(mismatch->change);
    }
    return Agreement::unknowable;
}

bool has_revised_a_byte(const Hypothesis& hypothesis) {
    return std::ranges::any_of(hypothesis.answers, [](const auto& answer) {
        return answer.first.kind != Unknown::Kind::closure;
    });
}

}  // namespace

Agreement explain(const ReferenceRun& base, const Observation& observation,
                  Hypothesis& hypothesis) {
    const Agreement agreement = search(base, observation, hypothesis, Order::closures_first);
    if (agreement == Agreement::agrees || !has_revised_a_byte(hypothesis)) {
        return agreement;
    }
    // A byte may have been changed to explain what a closure caused, or the other way round.
    for (const Order order : {Order::closures_first, Order::latest_first}) {
        Hypothesis afresh{.runaways = hypothesis.runaways};
        if (search(base, observation, afresh, order) == Agreement::agrees) {
            hypothesis = afresh;
            return Agreement::agrees;
        }
    }
    return agreement;
}

}  // namespace kitrig::lockstep
