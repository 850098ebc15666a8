#include "host/lockstep/explain.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

namespace kitrig::lockstep {
namespace {

constexpr int most_repairs = 2000;
// The latest bytes get every value tried; older ones only if scrambling them changes something.
constexpr std::size_t bytes_always_tried = 8;
constexpr std::size_t most_turnings = 24;
constexpr std::size_t most_moves_of_a_kind = 4;
constexpr emu::Cycle small_shift = 12;
constexpr std::size_t most_choices_after_turning = 16;
constexpr int most_repairs_after_turning = 6;
// After two frames a closure can matter only through what it left in memory, such as a count, and a
// few of its cycles are enough to show that.
constexpr long slots_to_show_a_closure = 16;
constexpr std::uint32_t random_guesses = 256;
constexpr long slots_after_spike = 3;

struct Move {
    Question question;
    int answer = 0;
    Mismatch mismatch;
};

enum class Order { closures_first, latest_first };

// One attempt to get past a mismatch by changing answers.
class Repair {
public:
    Repair(const Follower& base, const Observation& observation, Guess& guess)
        : base_(base), observation_(observation), guess_(guess), stuck_(base) {
        stuck_.follow_to_end({observation_, guess_, &choices_});
        std::reverse(choices_.begin(), choices_.end());
        if (stuck_.mismatch()) {
            note_runaway(stuck_, guess_);
        }
    }

    const Follower& stuck() const { return stuck_; }
    bool hangs_on_unknowns() const { return hangs_on_unknowns_; }
    bool branches_on_unknowns() const { return branches_on_unknowns_; }

    bool change_one_answer(Order order) {
        if (order == Order::closures_first) {
            std::stable_partition(choices_.begin(), choices_.end(),
                                  [](const Choice& choice) { return choice.is_closure(); });
        }
        std::vector<Choice> older_bytes;
        std::size_t bytes_tried = 0;
        for (const Choice& choice : choices_) {
            const bool is_register = choice.question.kind == Question::Kind::registers;
            if (is_register || (!choice.is_closure() && ++bytes_tried > bytes_always_tried)) {
                older_bytes.push_back(choice);
            } else if (improve(choice)) {
                return true;
            }
        }
        return improve_one_of(older_bytes);
    }

    // A spike on an edge moves that edge alone, and misleads the clock about the next few.
    bool blame_a_spike() {
        const Mismatch& mismatch = stuck_.mismatch().value();
        const auto& edges = stuck_.judge_of(mismatch.track).latest_edges();
        std::vector<double> times{mismatch.time};
        times.insert(times.end(), edges.begin(), edges.end());
        for (const double time : times) {
            if (guess_.has_spike_between(time - least_time_between_spikes,
                                         time + least_time_between_spikes)) {
                continue;
            }
            Guess guess = guess_;
            guess.spikes.push_back(time);
            const Follower run = run_with(guess);
            if (!run.mismatch() ||
                run.judge_of(mismatch.track).slots() >=
                    stuck_.judge_of(mismatch.track).slots() + slots_after_spike) {
                guess_.spikes = guess.spikes;
                return true;
            }
        }
        return false;
    }

    // The other side of a decision may explain more only together with other answers: the cycle of
    // the release, or a byte that was chosen to suit the wrong side.
    bool take_another_turning() {
        return std::any_of(turnings_.begin(), turnings_.end(),
                           [this](const Move& turning) { return follow(turning); });
    }

    // A branch can hang on several bytes at once, as in a comparison of 16-bit values.
    bool change_many_bytes() {
        std::vector<Choice> bytes;
        std::copy_if(choices_.begin(), choices_.end(), std::back_inserter(bytes),
                     [](const Choice& choice) { return !choice.is_closure(); });
        std::vector<Choice> unseen;
        collect_unseen(bytes, unseen);
        for (std::uint32_t seed = 1; seed <= random_guesses && !unseen.empty(); ++seed) {
            const Guess guess = randomised(guess_, unseen, seed);
            const Follower run = run_with(guess);
            if (reach_of(run) > reach_of(stuck_) && !owes_fit_to_unknown_code(run)) {
                guess_.answers = guess.answers;
                return true;
            }
            if (reach_of(run) >= reach_of(stuck_)) {
                hangs_on_unknowns_ |= predicts_otherwise(run);
                branches_on_unknowns_ = branches_on_unknowns_ || takes_other_path(run, guess);
            }
        }
        return false;
    }

    // The latest press stands in for all those whose errors a program may have summed.
    bool allow_for_summed_errors() {
        const auto latest = std::ranges::find_if(choices_, &Choice::summed_error);
        if (latest == choices_.end() || stuck_.slots() - latest->slots >= slots_to_show_a_closure) {
            return false;
        }
        Choice press = *latest;
        press.earliest -= press.summed_error;
        press.latest += press.summed_error;
        const bool did_hang = hangs_on_unknowns_;
        const bool is_better = improve(press);
        // That another moment gives another outcome is no news, and no reason for doubt.
        hangs_on_unknowns_ = did_hang;
        if (is_better) {
            // The moment is right for one round of the program's loop, which need not be the round.
            guess_.runaways.insert(stuck_.resets());
        }
        return is_better;
    }

private:
    bool follow(const Move& turning) {
        Guess guess = guess_;
        std::erase_if(guess.answers, [&turning](const auto& answer) {
            return answer.first.kind == Question::Kind::closure && answer.first > turning.question;
        });
        guess.answers[turning.question] = turning.answer;
        for (int round = 0; round < most_repairs_after_turning; ++round) {
            Repair onward(base_, observation_, guess);
            if (reach_of(onward.stuck_) > reach_of(stuck_)) {
                guess_ = guess;
                return true;
            }
            onward.keep_choices_after(turning.question);
            if (!onward.change_one_answer(Order::latest_first)) {
                hangs_on_unknowns_ |=
                    onward.hangs_on_unknowns_ && reach_of(onward.stuck_) == reach_of(stuck_);
                break;
            }
        }
        guess_.runaways.merge(guess.runaways);
        return false;
    }

    void keep_choices_after(const Question& question) {
        const auto is_it = [&question](const Choice& choice) {
            return choice.question == question;
        };
        const auto turning = std::find_if(choices_.begin(), choices_.end(), is_it);
        // The other side may light a digit for the first time, whose byte was read before.
        std::vector<Choice> shown;
        if (stuck_.mismatch().value().kind == Mismatch::Kind::wrong_segments) {
            std::copy_if(turning, choices_.end(), std::back_inserter(shown),
                         [](const Choice& choice) { return !choice.is_closure(); });
            shown.resize(std::min(shown.size(), bytes_always_tried));
        }
        choices_.erase(turning, choices_.end());
        choices_.resize(std::min(choices_.size(), most_choices_after_turning));
        choices_.insert(choices_.end(), shown.begin(), shown.end());
    }

    Follower run_with(const Guess& guess) const {
        Follower run = base_;
        run.follow_to_end({observation_, guess});
        note_runaway(run, guess_);
        return run;
    }

    static bool is_at_same_instruction(const Follower& one, const Follower& other) {
        return one.board().pc() == other.board().pc() && one.board().now() == other.board().now();
    }

    // Whether the program has branched otherwise before the mismatch, though no line shows it yet.
    bool takes_other_path(const Follower& run, const Guess& guess) const {
        if (is_at_same_instruction(run, stuck_)) {
            return false;
        }
        Follower one = base_;
        Follower other = base_;
        one.follow_until({observation_, guess}, stuck_.mismatch().value().time);
        other.follow_until({observation_, guess_}, stuck_.mismatch().value().time);
        return !is_at_same_instruction(one, other);
    }

    // Those that the board has not shown before the mismatch.
    void collect_unseen(const std::vector<Choice>& bytes, std::vector<Choice>& unseen) const {
        if (bytes.empty()) {
            return;
        }
        if (reach_of(run_with(scrambled(guess_, bytes).front())) >= reach_of(stuck_)) {
            unseen.insert(unseen.end(), bytes.begin(), bytes.end());
        } else if (bytes.size() > 1) {
            const auto middle = bytes.begin() + std::ssize(bytes) / 2;
            collect_unseen({bytes.begin(), middle}, unseen);
            collect_unseen({middle, bytes.end()}, unseen);
        }
    }

    static double reach_of(const Follower& run) {
        return run.mismatch() ? run.matched_until() : std::numeric_limits<double>::infinity();
    }

    // Unknown code can be made to explain anything, but what came before it is evidence.
    bool owes_fit_to_unknown_code(const Follower& run) const {
        return run.unknown_code_address() &&
               run.runaway_time().value_or(-HUGE_VAL) <= stuck_.mismatch().value().time;
    }

    bool still_matters(const Choice& closure, const Follower& start) const {
        const Mismatch& stuck = stuck_.mismatch().value();
        const int room = closure.latest - closure.earliest;
        Guess guess = guess_;
        for (const int shift : {-3, 3, -9, 9, -room, room}) {
            guess.answers[closure.question] = closure.answer + shift;
            Follower run = start;
            run.follow_to_end({observation_, guess});
            if (reach_of(run) > reach_of(stuck_) ||
                (reach_of(run) == reach_of(stuck_) &&
                 !run.mismatch().value().is_near(stuck, 2 * room))) {
                return true;
            }
        }
        return false;
    }

    // Adopts the answer that explains the most, if that is more than before.
    bool improve(const Choice& choice) {
        Follower start = base_;
        start.follow_strides({observation_, guess_}, choice.stride);
        Follower run = start;
        if (choice.is_closure() && stuck_.slots() - choice.slots >= slots_to_show_a_closure &&
            !still_matters(choice, start)) {
            return false;
        }
        int best = choice.answer;
        double best_reach = reach_of(stuck_);
        const bool was_answered = guess_.answers.contains(choice.question);
        int& answer = guess_.answers[choice.question];
        for (const int alternative : alternatives(choice)) {
            answer = alternative;
            run = start;
            run.follow_to_end({observation_, guess_});
            note_runaway(run, guess_);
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
            guess_.answers.erase(choice.question);
        }
        return best != choice.answer;
    }

    bool predicts_otherwise(const Follower& run) const {
        return !run.mismatch() || run.unknown_code_address() ||
               !run.mismatch()->is_like(stuck_.mismatch().value());
    }

    void note_outcome(const Choice& choice, int answer, const Follower& run) {
        const bool is_tie = reach_of(run) >= reach_of(stuck_);
        if (is_tie && !predicts_otherwise(run)) {
            return;
        }
        const bool is_digit = stuck_.mismatch()->kind == Mismatch::Kind::wrong_segments;
        if (!choice.is_closure() || (is_digit && !are_alternatives_complete(choice))) {
            hangs_on_unknowns_ |= is_tie;
        } else if (run.mismatch() && is_new_move(choice.question, *run.mismatch())) {
            turnings_.push_back({choice.question, answer, *run.mismatch()});
        }
    }

    // Each kind of outcome gets its share, so that small shifts in time cannot crowd out the rest.
    bool is_new_move(const Question& question, const Mismatch& mismatch) const {
        std::size_t of_its_kind = 0;
        for (const Move& move : turnings_) {
            if (move.question == question && move.mismatch.kind == mismatch.kind) {
                if (move.mismatch.is_near(mismatch, small_shift) ||
                    ++of_its_kind == most_moves_of_a_kind) {
                    return false;
                }
            }
        }
        return turnings_.size() < most_turnings;
    }

    bool matter(const std::vector<Choice>& bytes) const {
        const std::vector<Guess> guesses = scrambled(guess_, bytes);
        return std::any_of(guesses.begin(), guesses.end(), [this](const Guess& guess) {
            const Follower run = run_with(guess);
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

    const Follower& base_;
    const Observation& observation_;
    Guess& guess_;
    Follower stuck_;
    std::vector<Choice> choices_;  // latest first
    std::vector<Move> turnings_;
    bool hangs_on_unknowns_ = false;
    bool branches_on_unknowns_ = false;
};

Finding search(const Follower& base, const Observation& observation, Guess& guess, Order order) {
    for (int round = 0; round < most_repairs; ++round) {
        const std::size_t runaways = guess.runaways.size();
        Repair repair(base, observation, guess);
        const std::optional<Mismatch>& mismatch = repair.stuck().mismatch();
        if (!mismatch) {
            return Finding::agrees;
        }
        if (repair.change_one_answer(order) || repair.take_another_turning() ||
            repair.change_many_bytes() || repair.blame_a_spike() ||
            repair.allow_for_summed_errors()) {
            continue;
        }
        if (guess.runaways.contains(repair.stuck().resets())) {
            return Finding::unknowable;
        }
        if (guess.runaways.size() != runaways) {
            // RAM was not known after that RESET after all.
            continue;
        }
        if (!repair.hangs_on_unknowns()) {
            return repair.branches_on_unknowns() ? Finding::unknowable : Finding::differs;
        }
        if (mismatch->kind != Mismatch::Kind::wrong_segments) {
            return Finding::unknowable;
        }
        guess.unknown_slots.push_back(mismatch->change);
    }
    return Finding::unknowable;
}

bool has_revised_a_byte(const Guess& guess) {
    return std::any_of(guess.answers.begin(), guess.answers.end(), [](const auto& answer) {
        return answer.first.kind != Question::Kind::closure;
    });
}

}  // namespace

Finding explain(const Follower& base, const Observation& observation, Guess& guess) {
    const Finding finding = search(base, observation, guess, Order::closures_first);
    if (finding == Finding::agrees || !has_revised_a_byte(guess)) {
        return finding;
    }
    // A byte may have been bent to explain what a closure caused, or the other way round.
    for (const Order order : {Order::closures_first, Order::latest_first}) {
        Guess afresh{.runaways = guess.runaways};
        if (search(base, observation, afresh, order) == Finding::agrees) {
            guess = afresh;
            return Finding::agrees;
        }
    }
    return finding;
}

}  // namespace kitrig::lockstep
