#include "host/diagnosis/line_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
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
// Added to a steady fault that is excused as a key that drops out is. It is more than the latter's
// prior penalty, so that the steady one comes first only if a replay or the key test bears it out.
constexpr double misfit_of_excuse = 2;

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
        find_dropouts();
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
        double with_excuse = candidate.misfit + misfit_of_excuse;
        bool fits_divergence = false;
        while (board.next_interval() < end) {
            ++steps_;
            const std::size_t interval = board.next_interval();
            const double misfit = board.run_next_interval();
            with_excuse += excused(misfit, interval);
            fits_divergence |=
                interval == divergence_ &&
                (misfit < slight_misfit || misfit + slight_misfit < healthy_[interval]);
            agreed += misfit < slight_misfit ? 1 : 0;
            candidate.misfit += misfit;
            least_[board.next_interval()] =
                std::min(least_[board.next_interval()], candidate.misfit);
            if (is_behind(candidate.misfit, board.next_interval())) {
                return std::nullopt;
            }
        }
        // With a key missed, the monitor may show or run bytes that were never written, which no
        // replay can match. That must not count against a line when it does not against the key.
        if (end == end_ && fits_divergence && !is_memory_fault(fault)) {
            candidate.misfit = std::min(candidate.misfit, with_excuse);
        }
        // Where the key before showed what RAM held at power-on, the replay starts from other data,
        // and some among thousands of bits make up for that by chance.
        const bool is_chance = is_memory_fault(fault) && (!fits_divergence || !was_in_step());
        if (end == end_ && !is_chance && candidate.misfit < healthy_sums_[end] - slight_misfit) {
            candidate.evidence.push_back(
                fmt::format("a simulated board with this fault drives the display as this board "
                            "did in {} of the {} periods compared, and a healthy one in {}",
                            agreed, end, agreements(end)));
        }
        return candidate;
    }

    // In the key before the divergence.
    bool was_in_step() const {
        return divergence_ < 2 ||
               std::max(healthy_[divergence_ - 2], healthy_[divergence_ - 1]) < slight_misfit;
    }

    long agreements(std::size_t end) const {
        return std::count_if(healthy_.begin(), healthy_.begin() + static_cast<long>(end),
                             [](double misfit) { return misfit < slight_misfit; });
    }

    // The misfit from a press to the end of the gap after it.
    double misfit_of_press(CandidateReplay board) const {
        double misfit = 0;
        do {
            misfit = std::max(misfit, board.run_next_interval());
        } while (board.next_interval() < end_ && !is_press(board.next_interval()));
        return misfit;
    }

    bool is_press(std::size_t interval) const {
        const std::vector<Sample>& changes = record_.intervals[interval].changes;
        return !changes.empty() && changes.back().contacts != 0;
    }

    // A board that breaks off its scan for a key just as the reference does has felt that key,
    // whatever it shows next. Some monitors never break off, so the press is also left out.
    bool may_have_dropped_out(std::size_t press, emu::Contact contact) const {
        CandidateReplay kept = snapshots_[press];
        kept.compare_only_scan();
        CandidateReplay lost = snapshots_[press];
        lost.inject({emu::StuckContact{contact, false}});
        return misfit_of_press(kept) > slight_misfit ||
               misfit_of_press(lost) + slight_misfit < misfit_of_press(snapshots_[press]);
    }

    // Finds the key that may have dropped out at the divergence. Dropouts are random, and cannot be
    // replayed. So whatever follows a press of it that went wrong is excused, until RESET.
    void find_dropouts() {
        is_excused_.resize(end_);
        std::size_t press = divergence_;
        while (press < end_ && !is_press(press)) {
            --press;  // a record starts with a press of RESET
        }
        if (press >= end_) {
            return;
        }
        const emu::Contacts key = record_.intervals[press].changes.back().contacts;
        const auto contact = static_cast<emu::Contact>(std::countr_zero(key));
        if (!std::has_single_bit(key) || contact == emu::reset_contact ||
            !may_have_dropped_out(press, contact)) {
            return;
        }
        unsteady_ = contact;
        for (std::size_t index = divergence_; index < end_; ++index) {
            press = is_press(index) ? index : press;
            const bool is_it = record_.intervals[press].changes.back().contacts == key;
            is_excused_[index] = index == divergence_ ||
                                 (is_it && healthy_[index] > slight_misfit) ||
                                 (is_excused_[index - 1] && !record_.intervals[index].is_in_reset);
        }
    }

    double excused(double misfit, std::size_t interval) const {
        return is_excused_[interval] ? std::min(misfit, misfit_after_dropout) : misfit;
    }

    // A key that never closes may also be judged as one that drops out.
    void add_dropouts(emu::IntermittentContact fault, std::vector<Candidate>& candidates) const {
        if (fault.contact != unsteady_) {
            candidates.push_back({{fault}, healthy_sums_.back()});
            return;
        }
        Candidate open{{fault}, 0, {"the board first goes wrong at a press of this key"}};
        for (std::size_t index = 0; index < end_; ++index) {
            open.misfit += excused(healthy_[index], index);
        }
        candidates.push_back(open);
        open.fault = {emu::StuckContact{fault.contact, false}};
        open.misfit += misfit_of_excuse;
        const auto replayed = std::ranges::find(candidates, open.fault, &Candidate::fault);
        if (replayed == candidates.end()) {
            candidates.push_back(open);
        } else if (open.misfit < replayed->misfit) {
            *replayed = open;
        } else {
            // A key that drops out may have been open whenever it counted.
            double& misfit = candidates.back().misfit;
            misfit = std::min(misfit, replayed->misfit + misfit_after_dropout);
        }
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
    std::optional<emu::Contact> unsteady_;  // the key that may have dropped out
    std::vector<bool> is_excused_;          // each interval, by a dropout of that key
    std::size_t steps_ = 0;
};

}  // namespace

Shortlist search_by_lines(const Record& record, const Reference& reference,
                          std::optional<Time> divergence, const std::vector<emu::Fault>& faults) {
    const bool tries_memory = std::any_of(faults.begin(), faults.end(), is_memory_fault);
    return LineSearch(record, reference, divergence, tries_memory).run(faults);
}

}  // namespace kitrig::diagnosis
