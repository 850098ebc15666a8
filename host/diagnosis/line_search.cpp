#include "host/diagnosis/line_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/diagnosis/catalogue.hpp"
#include "host/diagnosis/imitation.hpp"
#include "host/lockstep/lockstep.hpp"

namespace kitrig::diagnosis {
namespace {

// Every fault runs to just past the first departure, and the best go on much further.
constexpr std::size_t stretches_in_heat = 4;
constexpr std::size_t stretches_in_final = 140;
// The work of each round is bounded by a count, so that the result does not depend on the machine.
constexpr std::size_t stretches_for_heats = 120'000;
constexpr std::size_t stretches_for_final = 25'000;

// A key at a decision in the monitor can cost the true fault a whole stretch, or two.
constexpr double allowed_excess = 18;
constexpr double allowed_share = 0.1;
constexpr double slight_misfit = 4;
constexpr double misfit_after_dropout = 3;
constexpr double misfit_of_excuse = 2;

class LineSearch {
public:
    LineSearch(const Record& record, const Reference& reference, std::optional<Time> divergence,
               bool tries_memory)
        : record_(record), reference_(reference), use_(*reference.profile) {
        departure_ = divergence ? record.stretch_at(*divergence) : find_departure();
        const std::size_t ahead = record.scan_period ? stretches_in_final : stretches_in_heat;
        end_ = std::min(record.stretches.size(), departure_ + ahead);
        Imitation healthy(record, reference,
                          {diagnosis_seed, {}, true, tries_memory ? &use_ : nullptr});
        least_.push_back(0);
        while (healthy.next_stretch() < end_) {
            use_.begin_stage(healthy.next_stretch());
            snapshots_.push_back(healthy);
            healthy_.push_back(healthy.run_next_stretch());
            least_.push_back(least_.back() + healthy_.back());
        }
        healthy_sums_ = least_;
    }

    Shortlist run(const std::vector<emu::Fault>& faults) {
        std::vector<Candidate> entrants = entrants_among(faults);
        add_clock(entrants);
        entrants =
            race(entrants, std::min(end_, departure_ + stretches_in_heat + 1), stretches_for_heats);
        entrants = race(entrants, end_, stretches_for_final);
        for (const emu::Fault& fault : faults) {
            if (const auto* contact = std::get_if<emu::IntermittentContact>(&fault.kind)) {
                add_dropouts(*contact, entrants);
            }
        }
        sort_candidates(entrants);
        return {entrants, healthy_sums_.back()};
    }

private:
    // The first misfit that is the same whatever RAM held at power-on.
    std::size_t find_departure() const {
        std::vector<Imitation> boards;
        for (const std::uint64_t seed :
             {diagnosis_seed, diagnosis_seed + 1, diagnosis_seed + 2, diagnosis_seed + 3}) {
            boards.emplace_back(record_, reference_, emu::BoardOptions{seed});
        }
        for (std::size_t stretch = 0; stretch < record_.stretches.size(); ++stretch) {
            std::vector<double> misfits(boards.size());
            std::transform(boards.begin(), boards.end(), misfits.begin(),
                           [](Imitation& board) { return board.run_next_stretch(); });
            const auto range = std::minmax_element(misfits.begin(), misfits.end());
            if (*range.first > 2 * slight_misfit && *range.second - *range.first < 0.001) {
                return stretch;
            }
        }
        return record_.stretches.size();
    }

    // A fault of memory must have been used by the departure: the more lately, the likelier.
    std::vector<Candidate> entrants_among(const std::vector<emu::Fault>& faults) const {
        std::vector<Candidate> entrants;
        for (const emu::Fault& fault : faults) {
            if (use_.first_stage(fault) <= departure_ &&
                !std::holds_alternative<emu::WrongClock>(fault.kind) &&
                !std::holds_alternative<emu::IntermittentContact>(fault.kind)) {
                entrants.push_back({fault});
            }
        }
        const auto memory = std::stable_partition(
            entrants.begin(), entrants.end(),
            [](const Candidate& each) { return !is_memory_fault(each.fault); });
        std::stable_sort(memory, entrants.end(),
                         [this](const Candidate& one, const Candidate& other) {
                             return use_.first_stage(one.fault) > use_.first_stage(other.fault);
                         });
        return entrants;
    }

    // The factor is given in the fewest digits that a sound crystal's own error allows.
    void add_clock(std::vector<Candidate>& entrants) const {
        constexpr double crystal_error = 0.0052;
        Imitation board(record_, reference_, {diagnosis_seed}, true);
        while (board.next_stretch() < std::min<std::size_t>(end_, 3)) {
            board.run_next_stretch();
        }
        const double factor = board.clock_factor();
        if (std::abs(factor - 1) < lockstep::Lockstep::clock_tolerance || factor < 0.01 ||
            factor > 100) {
            return;
        }
        for (const double steps : {1, 10, 20, 100, 1000, 10000}) {
            const double rounded = std::round(factor * steps) / steps;
            if (std::abs(rounded / factor - 1) < crystal_error) {
                entrants.insert(entrants.begin(), Candidate{{emu::WrongClock{rounded}}});
                return;
            }
        }
    }

    std::vector<Candidate> race(const std::vector<Candidate>& entrants, std::size_t end,
                                std::size_t work) {
        std::vector<Candidate> finishers;
        const std::size_t last_step = steps_ + work;
        for (auto entrant = entrants.begin(); entrant != entrants.end() && steps_ < last_step;
             ++entrant) {
            if (std::optional<Candidate> finisher = imitate(entrant->fault, end)) {
                finishers.push_back(std::move(*finisher));
            }
        }
        std::erase_if(finishers,
                      [&](const Candidate& each) { return is_behind(each.misfit, end); });
        sort_candidates(finishers);
        return finishers;
    }

    bool is_behind(double misfit, std::size_t stretches) const {
        return misfit > least_[stretches] * (1 + allowed_share) + allowed_excess;
    }

    Imitation start_with(const emu::Fault& fault) const {
        if (!is_memory_fault(fault)) {
            return {record_,
                    reference_,
                    {diagnosis_seed, {fault}},
                    std::holds_alternative<emu::WrongClock>(fault.kind)};
        }
        Imitation board = snapshots_.at(use_.first_stage(fault));
        board.inject(fault);
        return board;
    }

    std::optional<Candidate> imitate(const emu::Fault& fault, std::size_t end) {
        Imitation board = start_with(fault);
        Candidate candidate{fault, healthy_sums_[board.next_stretch()]};
        auto agreed = agreements(board.next_stretch());
        while (board.next_stretch() < end) {
            ++steps_;
            const double misfit = board.run_next_stretch();
            agreed += misfit < slight_misfit ? 1 : 0;
            candidate.misfit += misfit;
            least_[board.next_stretch()] = std::min(least_[board.next_stretch()], candidate.misfit);
            if (is_behind(candidate.misfit, board.next_stretch())) {
                return std::nullopt;
            }
        }
        if (end == end_ && candidate.misfit < healthy_sums_[end] - slight_misfit) {
            candidate.evidence.push_back(fmt::format(
                "with it the reference makes the board's lines in {} of {} stretches between key "
                "changes, and without it in {}",
                agreed, end, agreements(end)));
        }
        return candidate;
    }

    long agreements(std::size_t end) const {
        return std::count_if(healthy_.begin(), healthy_.begin() + static_cast<long>(end),
                             [](double misfit) { return misfit < slight_misfit; });
    }

    // A key that never closes has the same excuse as one that drops out: with a key missed, the
    // monitor may show or run bytes that were never written, which no imitation can match.
    void add_dropouts(emu::IntermittentContact fault, std::vector<Candidate>& entrants) const {
        Candidate open = entrants.emplace_back(judge_intermittent(fault));
        open.fault = {emu::StuckContact{fault.contact, false}};
        open.misfit += misfit_of_excuse;
        const auto imitated =
            std::find_if(entrants.begin(), entrants.end(),
                         [&](const Candidate& each) { return each.fault == open.fault; });
        if (open.evidence.empty()) {
            return;
        }
        if (imitated == entrants.end()) {
            entrants.push_back(open);
        } else if (open.misfit < imitated->misfit) {
            *imitated = open;
        }
    }

    // Dropouts cannot be imitated. They excuse whatever follows a press that went wrong, until
    // RESET.
    Candidate judge_intermittent(emu::IntermittentContact fault) const {
        Candidate candidate{{fault}};
        std::optional<std::size_t> pressed;
        bool is_excused = false;
        for (std::size_t index = 0; index < end_; ++index) {
            const Stretch& stretch = record_.stretches[index];
            if (!stretch.changes.empty() && stretch.changes.back().contacts != 0) {
                const bool is_it =
                    stretch.changes.back().contacts == emu::contact_bit(fault.contact);
                pressed = is_it ? std::optional(index) : std::nullopt;
            }
            const bool is_wrong =
                index == departure_ || (index > departure_ && healthy_[index] > slight_misfit);
            is_excused = (is_excused && !stretch.is_in_reset) || (pressed && is_wrong);
            if (pressed && index == departure_) {
                candidate.evidence.emplace_back(
                    "the board first goes wrong at a press of this key");
            }
            candidate.misfit +=
                is_excused ? std::min(healthy_[index], misfit_after_dropout) : healthy_[index];
        }
        if (candidate.evidence.empty()) {
            candidate.misfit = healthy_sums_.back();
        }
        return candidate;
    }

    const Record& record_;
    const Reference& reference_;
    emu::MemoryUse use_;  // a stage is a stretch
    std::size_t departure_ = 0;
    std::size_t end_ = 0;
    std::vector<Imitation> snapshots_;  // of the healthy board, before each stretch
    std::vector<double> healthy_;       // its misfit in each
    // The misfit of the first n stretches: of the healthy board, and the least of any.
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
