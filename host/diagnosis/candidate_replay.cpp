#include "host/diagnosis/candidate_replay.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "host/lockstep/lockstep.hpp"
#include "host/model/slots.hpp"

namespace kitrig::diagnosis {
namespace {

// A key's true cycle is not known, which shifts what follows by an instruction or two.
constexpr double unknown_cycles = 8;
// Other data can take the monitor a few instructions longer.
constexpr double cycles_of_other_data = 100;
// One line that is wrong for this long is a misfit of 1. It is about three ticks of the probe.
constexpr double unit_of_misfit = 20e-6;
// The two boards are brought back into step by the start of a slot. Both limits were chosen by
// hand: a lag of about one scan of the display, and one try for each digit.
constexpr double largest_lag_cycles = 7000;
constexpr std::size_t most_slots_tried = 6;

std::vector<LineState> run_until(sim::TimedBoard& board, double time) {
    const BoardClock& clock = board.clock;
    std::vector<LineState> states{
        {clock.steady_time_of(board.now()), board.lines() & emu::port_lines}};
    std::vector<emu::Edge> edges;
    board.run_short_of(clock.nearest_cycle(time), edges);
    states.reserve(edges.size() + 1);
    for (const emu::Edge& edge : edges) {
        states.push_back({clock.steady_time_of(edge.cycle + 1), edge.lines & emu::port_lines});
    }
    return states;
}

}  // namespace

CandidateReplay::CandidateReplay(const Record& record, const Reference& reference,
                                 const emu::BoardOptions& options, bool takes_any_clock)
    : record_(&record),
      board_({reference.profile, reference.rom, options}, BoardClock(reference.profile->clock_hz)),
      takes_any_clock_(takes_any_clock) {
    board_.clock.delay(record.intervals.at(0).start);
}

void CandidateReplay::compare_only_scan() {
    slack_cycles_ = cycles_of_other_data;
    compared_ = 0;
    for (const int line : board_.spec().display.digit_lines) {
        compared_ |= 1U << line;
    }
}

double CandidateReplay::run_next_interval() {
    const KeyInterval& interval = record_->intervals.at(next_interval_++);
    for (const Sample& change : interval.changes) {
        board_.queue_contacts(board_.clock.nearest_cycle(to_seconds(change.time)), change.contacts);
    }
    if (interval.follows_reset) {
        start_from_reset(interval);
    }
    sim::TimedBoard before = board_;
    const std::vector<LineState> predicted = run_until(board_, interval.end);
    const double reset_lag =
        interval.is_in_reset ? to_seconds(board_.spec().reset_timing.press_delay) : 0;
    const double misfit = misfit_of(predicted, interval.start + reset_lag,
                                    interval.end - longest_overshoot / board_.clock.hertz());

    board_.clock.delay(interval.is_in_reset ? 0 : lag_behind(predicted));
    if (board_.clock.nearest_cycle(interval.end) < board_.now()) {
        before.clock = board_.clock;
        board_ = std::move(before);
        run_until(board_, interval.end);
    }
    return misfit;
}

// The first edge tells when the CPU left reset, and the first scan how fast its clock is.
void CandidateReplay::start_from_reset(const KeyInterval& interval) {
    const bool is_first = !std::exchange(has_measured_clock_, true);
    const std::optional<double> observed = record_->first_edge_after(interval.start);
    if (!observed) {
        return;
    }
    // The preview has no lag, so it need not run for the time that the board stood still.
    const double still = *observed < interval.end ? *observed - interval.start : 0;
    sim::TimedBoard preview = board_;
    std::vector<LineState> predicted = run_until(preview, interval.end - still);
    std::erase_if(predicted, [&](const LineState& state) { return state.start < interval.start; });
    if (predicted.empty()) {
        return;
    }
    const emu::Cycle first_edge = board_.clock.nearest_cycle(predicted.front().start);
    const double lag = *observed - predicted.front().start;
    const auto period = is_first ? scan_period_of(predicted) : std::nullopt;
    if (period && record_->scan_period) {
        const double factor = *period / *record_->scan_period;
        if (takes_any_clock_ || std::abs(factor - 1) < lockstep::Lockstep::clock_tolerance) {
            board_.clock = BoardClock(board_.clock.hertz() * factor);
        }
    }
    const bool is_lag_allowed = lag <= to_seconds(board_.spec().reset_timing.release_delay);
    board_.clock.delay(predicted.front().start + (is_lag_allowed ? lag : 0) -
                       board_.clock.steady_time_of(first_edge));
}

double CandidateReplay::misfit_of(const std::vector<LineState>& predicted, double from,
                                  double until) const {
    const std::vector<LineState>& observed = record_->states;
    const double forgiven =
        2 * record_->jitter + (unknown_cycles + slack_cycles_) / board_.clock.hertz();
    const auto end_of = [until](const std::vector<LineState>& states, std::size_t index) {
        return index + 1 < states.size() ? std::min(until, states[index + 1].start) : until;
    };
    double wrong = 0;
    std::size_t seen = record_->state_at(from);
    for (std::size_t made = 0; from < until;) {
        const double seen_end = end_of(observed, seen);
        const double made_end = end_of(predicted, made);
        const double end = std::min(seen_end, made_end);
        if (end - from > forgiven) {
            wrong += (end - from - forgiven) *
                     std::popcount((observed[seen].lines ^ predicted[made].lines) & compared_);
        }
        from = std::max(from, end);
        ++(seen_end < made_end ? seen : made);
    }
    return std::log2(1 + wrong / unit_of_misfit);
}

// How much later the board began the last slot that both have.
double CandidateReplay::lag_behind(const std::vector<LineState>& predicted) const {
    const std::vector<LineState>& observed = record_->states;
    const auto is_slot = [this](const std::vector<LineState>& states, std::size_t index) {
        return index + 1 < states.size() &&
               (states[index + 1].start - states[index].start) * board_.clock.hertz() >=
                   shortest_scan_slot_cycles;
    };
    const double largest = largest_lag_cycles / board_.clock.hertz();
    std::size_t tried = 0;
    for (std::size_t made = predicted.size() - 1; made > 0 && tried < most_slots_tried; --made) {
        if (!is_slot(predicted, made)) {
            continue;
        }
        ++tried;
        const LineState& slot = predicted[made];
        double best = largest;
        for (std::size_t seen = record_->state_at(slot.start - largest);
             seen < observed.size() && observed[seen].start < slot.start + largest; ++seen) {
            const double lag = observed[seen].start - slot.start;
            if (observed[seen].lines == slot.lines && is_slot(observed, seen) &&
                std::abs(lag) < std::abs(best)) {
                best = lag;
            }
        }
        if (best < largest) {
            return best;
        }
    }
    return 0;
}

}  // namespace kitrig::diagnosis
