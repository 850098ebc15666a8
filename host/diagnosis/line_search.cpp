#include "host/diagnosis/line_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/diagnosis/candidate_replay.hpp"
#include "host/diagnosis/catalogue.hpp"
#include "host/lockstep/lockstep.hpp"

namespace kitrig::diagnosis {
namespace {

// How far each pass goes beyond the first divergence. A key takes two intervals, so the short pass
// sees two more keys, and the long one seventy.
constexpr std::size_t short_pass_intervals = 4;
constexpr std::size_t long_pass_intervals = 140;
// The intervals that a pass may replay in all. They bound the wait, and are counts so that the
// result does not depend on the machine.
constexpr std::size_t short_pass_budget = 120'000;
constexpr std::size_t long_pass_budget = 25'000;

// How far behind the best a fault may fall. A key at a decision in the monitor can cost the true
// fault a whole interval, and small differences add up in proportion to the sum.
constexpr double allowed_excess = 18;
constexpr double allowed_share = 0.1;
// An interval with less agrees. It stands for one line that is wrong for 0.3 ms.
constexpr double slight_misfit = 4;
// The most that an interval costs after a key has dropped out: enough that a steady fault which
// explains the interval wins.
constexpr double misfit_after_dropout = 3;
// Added to an open key that is judged as one that drops out. It is more than the latter's prior
// penalty, so that the open key comes first only if a replay or the key test bears it out.
constexpr double misfit_of_unreplayed_key = 2;

class LineSearch {
public:
    LineSearch(const Record& record, const Reference& reference, std::optional<Time> diverged_at,
               bool tries_memory)
        : record_(record), reference_(reference), use_(*reference.profile) {
        divergence_ = diverged_at ? record.interval_at(*diverged_at) : find_divergence();
        const std::size_t ahead = record.scan_period ? long_pass_intervals : short_pass_intervals;
        end_ = std::min(record.intervals.size(), divergence_ + ahead);
        CandidateReplay healthy(record, reference,
                                {diagnosis_seed, {}, true, tries_memory ? &use_ : nullptr});
        least_.push_back(0);
        while (healthy.next_interval() < end_) {
            use_.begin_stage(healthy.next_interval());
            snapshots_.push_back(healthy);
            healthy_.push_back(healthy.run_next_interval());
            least_.push_back(least_.back() + healthy_.back());
        }
        healthy_sums_ = least_;
    }

    Shortlist run(const std::vector<emu::Fault>& faults) {
        std::vector<Candidate> candidates = candidates_among(faults);
        add_clock(candidates);
        const std::size_t short_end = std::min(end_, divergence_ + short_pass_intervals + 1);
        candidates = prune(candidates, short_end, short_pass_budget);
        // Over the same intervals, the smaller budget would only drop faults that fit.
        if (short_end < end_) {
            candidates = prune(candidates, end_, long_pass_budget);
        }
        for (const emu::Fault& fault : faults) {
            if (const auto* contact = std::get_if<emu::IntermittentContact>(&fault.kind)) {
                add_dropouts(*contact, candidates);
            }
        }
        sort_candidates(candidates);
        return {candidates, healthy_sums_.back()};
    }

private:
    // The first misfit that is the same whatever RAM held at power-on.
    std::size_t find_divergence() const {
        std::vector<CandidateReplay> boards;
        for (std::uint64_t seed = diagnosis_seed; seed < diagnosis_seed + 4; ++seed) {
            boards.emplace_back(record_, reference_, emu::BoardOptions{seed});
        }
        for (std::size_t interval = 0; interval < record_.intervals.size(); ++interval) {
            std::vector<double> misfits(boards.size());
            std::ranges::transform(boards, misfits.begin(), &CandidateReplay::run_next_interval);
            const auto [least, most] = std::ranges::minmax(misfits);
            if (least > 2 * slight_misfit && most - least < 0.001) {
                return interval;
            }
        }
        return record_.intervals.size();
    }

    // A fault of memory must have been used by the divergence: the more lately, the likelier.
    std::vector<Candidate> candidates_among(const std::vector<emu::Fault>& faults) const {
        std::vector<Candidate> candidates;
        for (const emu::Fault& fault : faults) {
            if (use_.first_stage(fault) <= divergence_ &&
                !std::holds_alternative<emu::WrongClock>(fault.kind) &&
                !std::holds_alternative<emu::IntermittentContact>(fault.kind)) {
                candidates.push_back({fault});
            }
        }
        const auto memory = std::stable_partition(
            candidates.begin(), candidates.end(),
            [](const Candidate& each) { return !is_memory_fault(each.fault); });
        std::ranges::stable_sort(
            memory, candidates.end(), std::greater(),
            [this](const Candidate& each) { return use_.first_stage(each.fault); });
        return candidates;
    }

    // The factor is given in the fewest digits that a sound crystal's own error allows.
    void add_clock(std::vector<Candidate>& candidates) const {
        constexpr double crystal_error = 0.0052;  // just above the 0.5 % of a simulated board
        CandidateReplay board(record_, reference_, {diagnosis_seed}, true);
        while (board.next_interval() < std::min<std::size_t>(end_, 3)) {
            board.run_next_interval();
        }
        const double factor = board.clock_factor();
        if (std::abs(factor - 1) < lockstep::Lockstep::clock_tolerance || factor < 0.01 ||
            factor > 100) {
            return;
        }
        for (const double steps : {1, 10, 20, 100, 1000, 10000}) {
            const double rounded = std::round(factor * steps) / steps;
            if (std::abs(rounded / factor - 1) < crystal_error) {
                candidates.insert(candidates.begin(), Candidate{{emu::WrongClock{rounded}}});
                return;
            }
        }
    }

    std::vector<Candidate> prune(const std::vector<Candidate>& candidates, std::size_t end,
                                 std::size_t work) {
        std::vector<Candidate> survivors;
        const std::size_t last_step = steps_ + work;
        for (auto candidate = candidates.begin();
             candidate != candidates.end() && steps_ < last_step; ++candidate) {
            if (std::optional<Candidate> survivor = replay_with(candidate->fault, end)) {
                survivors.push_back(std::move(*survivor));
            }
        }
        std::erase_if(survivors,
                      [&](const Candidate& each) { return is_behind(each.misfit, end); });
        sort_candidates(survivors);
        return survivors;
    }

    bool is_behind(double misfit, std::size_t intervals) const {
        return misfit > least_[intervals] * (1 + allowed_share) + allowed_excess;
    }

    CandidateReplay start_with(const emu::Fault& fault) const {
        if (!is_memory_fault(fault)) {
            return {record_,
                    reference_,
                    {diagnosis_seed, {fault}},
                    std::holds_alternative<emu::WrongClock>(fault.kind)};
        }
        CandidateReplay board = snapshots_.at(use_.first_stage(fault));
        board.inject(fault);
        return board;
    }

    std::optional<Candidate> replay_with(const emu::Fault& fault, std::size_t end) {
        CandidateReplay board = start_with(fault);
        Candidate candidate{fault, healthy_sums_[board.next_interval()]};
        auto agreed = agreements(board.next_interval());
        while (board.next_interval() < end) {
            ++steps_;
            const double misfit = board.run_next_interval();
            agreed += misfit < slight_misfit ? 1 : 0;
            candidate.misfit += misfit;
            least_[board.next_interval()] =
                std::min(least_[board.next_interval()], candidate.misfit);
            if (is_behind(candidate.misfit, board.next_interval())) {
                return std::nullopt;
            }
        }
        if (end == end_ && candidate.misfit < healthy_sums_[end] - slight_misfit) {
            candidate.evidence.push_back(
                fmt::format("a simulated board with this fault drives the display as this board "
                            "did in {} of the {} periods compared, and a healthy one in {}",
                            agreed, end, agreements(end)));
        }
        return candidate;
    }

    long agreements(std::size_t end) const {
        return std::count_if(healthy_.begin(), healthy_.begin() + static_cast<long>(end),
                             [](double misfit) { return misfit < slight_misfit; });
    }

    // A key that never closes may also be judged as one that drops out: with a key missed, the
    // monitor may show or run bytes that were never written, which no replay can match.
    void add_dropouts(emu::IntermittentContact fault, std::vector<Candidate>& candidates) const {
        Candidate open = candidates.emplace_back(judge_intermittent(fault));
        open.fault = {emu::StuckContact{fault.contact, false}};
        open.misfit += misfit_of_unreplayed_key;
        const auto replayed = std::ranges::find(candidates, open.fault, &Candidate::fault);
        if (open.evidence.empty()) {
            return;
        }
        if (replayed == candidates.end()) {
            candidates.push_back(open);
        } else if (open.misfit < replayed->misfit) {
            *replayed = open;
        }
    }

    // Dropouts are random, and cannot be replayed. So whatever follows a press that went wrong
    // counts for little, until RESET.
    Candidate judge_intermittent(emu::IntermittentContact fault) const {
        Candidate candidate{{fault}};
        std::optional<std::size_t> pressed;
        bool is_after_dropout = false;
        for (std::size_t index = 0; index < end_; ++index) {
            const KeyInterval& interval = record_.intervals[index];
            if (!interval.changes.empty() && interval.changes.back().contacts != 0) {
                const bool is_it =
                    interval.changes.back().contacts == emu::contact_bit(fault.contact);
                pressed = is_it ? std::optional(index) : std::nullopt;
            }
            const bool is_wrong =
                index == divergence_ || (index > divergence_ && healthy_[index] > slight_misfit);
            is_after_dropout = (is_after_dropout && !interval.is_in_reset) || (pressed && is_wrong);
            if (pressed && index == divergence_) {
                candidate.evidence.emplace_back(
                    "the board first goes wrong at a press of this key");
            }
            candidate.misfit += is_after_dropout ? std::min(healthy_[index], misfit_after_dropout)
                                                 : healthy_[index];
        }
        if (candidate.evidence.empty()) {
            candidate.misfit = healthy_sums_.back();
        }
        return candidate;
    }

    const Record& record_;
    const Reference& reference_;
    emu::MemoryUse use_;  // a stage is an interval
    std::size_t divergence_ = 0;
    std::size_t end_ = 0;
    std::vector<CandidateReplay> snapshots_;  // of the healthy board, before each interval
    std::vector<double> healthy_;             // its misfit in each
    // The misfit of the first n intervals: of the healthy board, and the least of any.
    std::vector<double> healthy_sums_;
    std::vector<double> least_;
    std::size_t steps_ = 0;
};

}  // namespace

Shortlist search_by_lines(const Record& record, const Reference& reference,
                          std::optional<Time> divergence, const std::vector<emu::Fault>& faults) {
    const bool tries_memory = std::any_of(faults.begin(), faults.end(), is_memory_fault);
    return LineSearch(record, reference, divergence, tries_memory).run(faults);
}

}  // namespace kitrig::diagnosis
