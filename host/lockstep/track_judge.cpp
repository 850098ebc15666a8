#include "host/lockstep/track_judge.hpp"

#include <algorithm>
#include <cmath>

namespace kitrig::lockstep {
namespace {

using Kind = Mismatch::Kind;

// Spikes may fill this share of a slot, and ghosts of a dark time; more is a line that chatters.
constexpr double noise_share = 0.02;
// A slot shorter than this gets the allowance of one this long.
constexpr double least_noise_span = 1e-3;
// A slot is looked for when it ends or is this many times the shortest, which no ghost resembles.
constexpr emu::Cycle unmistakable_slot = 3;
// Further back than any window reaches, for a state whose beginning is not known.
constexpr emu::Cycle long_ago = emu::Cycle{1} << 40;
// More than one unclear slot in this many is more than the odd one that a key cuts short.
constexpr long clear_runs_for_each_unclear = 10;

double end_of(const Observation& observation, const Track& track, std::size_t change) {
    return track.has(change + 1) ? track[change + 1].time : observation.end();
}

}  // namespace

void TrackJudge::await_start(const MatchContext& context, emu::Cycle cycle, double lag,
                             TrackState reset_state) {
    begin_midway(cycle, reset_state);
    run_.is_slot = reset_state != dark;
    matched_until_ = context.clock.time_at(cycle);
    cursor_ = context.observation.track(track_).index_at(matched_until_);
    start_lag_ = lag;
}

void TrackJudge::join(const MatchContext& context, emu::Cycle cycle, TrackState state) {
    begin_midway(cycle, state);
    matched_until_ = context.clock.time_at(cycle);
    cursor_ = context.observation.track(track_).index_at(matched_until_ +
                                                         context.clock.tolerance_at(cycle));
}

void TrackJudge::begin_midway(emu::Cycle cycle, TrackState state) {
    run_ = {state, cycle};
    shown_.reset();
    noise_ = 0;
    recent_.clear();
    recent_.at(state, cycle - long_ago).extend(cycle);
}

bool TrackJudge::change(MatchContext& context, emu::Cycle cycle, TrackState state) {
    if (state == run_.state) {
        return true;
    }
    if (!judge_until(context, cycle, true)) {
        return false;
    }
    const Resolution& resolution = context.resolution;
    if (run_.state != dark && cycle - run_.start >= resolution.finest_clear_slot) {
        ++(cycle - run_.start >= resolution.clear_slot ? clear_runs_ : unclear_runs_);
    }
    if (shown_ && shown_->expected == run_.state) {
        shown_->end = {shown_->end ? shown_->end->first : cycle, cycle};
    }
    run_ = {state, cycle};
    noise_ = shown_ ? noise_ : 0;
    if (state != dark) {
        recent_.at(state, cycle).begin(cycle, resolution.unseen_gap);
    }
    return true;
}

bool TrackJudge::reach(MatchContext& context, emu::Cycle cycle) {
    return judge_until(context, cycle, false);
}

bool TrackJudge::is_sampled_too_slowly() const {
    return unclear_runs_ * clear_runs_for_each_unclear > clear_runs_;
}

bool TrackJudge::judge_until(MatchContext& context, emu::Cycle cycle, bool has_run_ended) {
    const Resolution& resolution = context.resolution;
    if (run_.state != dark) {
        recent_.at(run_.state, cycle).extend(cycle);
    }
    const bool is_due =
        run_.state != dark && !run_.is_slot &&
        cycle - run_.start >= resolution.shortest_slot * (has_run_ended ? 1 : unmistakable_slot);
    if (shown_ && shown_->end) {
        if (run_.state != shown_->expected && cycle - shown_->end->last > resolution.unseen_gap) {
            if (!match_end(context)) {
                return false;
            }
        } else if (is_due) {
            // The slot goes on after a gap that may not show, so it has no end to look for.
            shown_.reset();
        } else {
            return true;
        }
    }
    if (!shown_ && !(check_between_slots(context, run_.state == dark ? cycle : run_.start) &&
                     (!is_due || match_start(context, cycle)))) {
        return false;
    }
    return !shown_ || check_steady(context, cycle);
}

TrackJudge::Window TrackJudge::window_of(const MatchContext& context, const EdgeCycles& edge,
                                         double lag) const {
    const ClockTracker& clock = context.clock;
    Window window{clock.time_at(edge.first) - clock.tolerance_at(edge.first),
                  clock.time_at(edge.last) + clock.tolerance_at(edge.last) + lag,
                  clock.seconds_in(edge.last - edge.first) / 2};
    const double shift = context.resolution.length_error;
    if (context.hypothesis.has_spike_between(window.earliest - shift, window.latest + shift)) {
        window = {window.earliest - shift, window.latest + shift, window.slack + shift};
    }
    return window;
}

bool TrackJudge::shows_run(const MatchContext& context, std::size_t change) const {
    const TrackState state = context.observation.track(track_)[change].state;
    const auto& unknown = context.hypothesis.unknown_slots;
    return state == run_.state ||
           (track_ == display_track && digits_of(state) == digits_of(run_.state) &&
            std::find(unknown.begin(), unknown.end(), change) != unknown.end());
}

// Looks for the first observed change into the slot's state that is on time and lasts as long as
// the slot has by `cycle`.
bool TrackJudge::match_start(MatchContext& context, emu::Cycle cycle) {
    const Track& track = context.observation.track(track_);
    const Resolution& resolution = context.resolution;
    const ClockTracker& clock = context.clock;
    const RecentState& recent = recent_.at(run_.state, cycle);
    const Window window =
        window_of(context, {recent.stretch_start, run_.start}, start_lag_.value_or(0));
    const emu::Cycle known =
        std::min(cycle - run_.start, unmistakable_slot * resolution.shortest_slot);
    const double least_length = clock.least_seconds_in(known) - resolution.length_error -
                                std::min(window.slack, resolution.length_error);
    const double earliest_of_slot = clock.time_at(run_.start) - clock.tolerance_at(run_.start);

    const double ghosts_until =
        recent.unmatched_until
            ? window_of(context, {*recent.unmatched_until, *recent.unmatched_until},
                        start_lag_.value_or(0))
                  .latest
            : -HUGE_VAL;
    const bool follows_ghost = ghosts_until + resolution.longest_spike >= window.earliest;
    const bool resembles_ghost =
        ghosts_until - least_length >= window.earliest &&
        clock.most_seconds_in(recent.longest_unmatched) + resolution.length_error >= least_length;
    const bool is_too_vague = start_lag_ && window.slack > resolution.longest_ghost;

    run_.is_slot = true;
    std::optional<std::size_t> broken;
    std::optional<std::size_t> cut_short;
    for (std::size_t change = cursor_;; ++change) {
        const TrackChange& seen = track[change];
        if (seen.time >= window.earliest && shows_run(context, change)) {
            const double enough = std::max(seen.time, earliest_of_slot) + least_length;
            const double steady = steady_until(context, change, enough);
            if (steady < enough) {
                if (context.observation.end() <= steady + resolution.longest_spike) {
                    return false;
                }
                cut_short = change;
            } else if (resembles_ghost || is_too_vague) {
                // It is there, but which it is cannot be told.
                return true;
            } else if (const bool is_whole = end_of(context.observation, track, change) >= enough;
                       is_whole || !follows_ghost) {
                // What looks like a spike early in a slot may be the gap after a ghost.
                return accept_start(context, change, window, is_whole);
            } else if (!broken) {
                broken = change;
            }
        }
        const bool is_last = !track.has(change + 1) || track[change + 1].time > window.latest;
        const bool is_wrong = is_stray(context, change, context.observation.end());
        if (!is_last && !is_wrong) {
            continue;
        }
        if (!is_wrong && context.observation.end() <= window.latest + resolution.longest_ghost) {
            return false;
        }
        if (broken) {
            return accept_start(context, *broken, window, false);
        }
        if (cut_short && !start_lag_ && track[*cut_short].time >= earliest_of_slot) {
            return reject(context, Kind::ends_early, cycle, *cut_short + 1);
        }
        return is_wrong ? reject_start(context, change, window)
                        : reject(context, Kind::missing, run_.start, change);
    }
}

bool TrackJudge::accept_start(MatchContext& context, std::size_t change, const Window& window,
                              bool is_exact) {
    const TrackChange& seen = context.observation.track(track_)[change];
    RecentState& recent = recent_.at(run_.state, run_.start);
    const emu::Cycle middle = run_.start - (run_.start - recent.stretch_start) / 2;
    const double slack = window.slack + (is_exact ? 0 : context.resolution.longest_ghost);
    if (start_lag_) {
        context.clock.anchor(middle, seen.time, slack);
        start_lag_.reset();
    } else if (slack <= context.resolution.longest_ghost) {
        context.clock.observe_edge(middle, seen.time, slack);
    }
    recent.is_stretch_matched = true;
    recent.unmatched_until.reset();
    recent.longest_unmatched = 0;
    recent_.forget_before(run_.start + 1);
    cursor_ = change;
    shown_ = {run_.state, seen.state};
    // The gap after an adjoining ghost looks like a spike.
    noise_ = slack > 0 ? -context.resolution.longest_spike : 0;
    note_edge(seen.time);
    ++slots_;
    return true;
}

bool TrackJudge::reject_start(MatchContext& context, std::size_t change,
                              const Window& window) const {
    const TrackChange& seen = context.observation.track(track_)[change];
    if (seen.state == run_.state) {
        return reject(context, Kind::starts_early, run_.start, change);
    }
    const bool is_same_digit =
        track_ == display_track && digits_of(seen.state) == digits_of(run_.state);
    const Kind on_time = is_same_digit ? Kind::wrong_segments : Kind::missing;
    return reject(context, seen.time < window.earliest ? Kind::unexpected : on_time, run_.start,
                  change);
}

bool TrackJudge::match_end(MatchContext& context) {
    const Track& track = context.observation.track(track_);
    const EdgeCycles end = shown_.value().end.value();
    const Window window = window_of(context, end, 0);
    if (!track.has(cursor_ + 1) || track[cursor_ + 1].time > window.latest) {
        return context.observation.end() > window.latest &&
               reject(context, Kind::ends_late, end.last, cursor_);
    }
    if (return_from_spike(context, cursor_)) {
        pass_gaps_in_slot(context, window);
    }
    // If the state comes back at once, a spike may have come first or a ghost may have followed.
    const bool is_exact = !return_from_spike(context, cursor_);
    note_edge(track[++cursor_].time);
    if (is_exact && window.slack <= context.resolution.longest_ghost) {
        context.clock.observe_edge((end.first + end.last) / 2, matched_until_, window.slack);
    }
    shown_.reset();
    noise_ = 0;
    return true;
}

// A wide window may also hold short gaps of the slot itself. The first gap is taken for its end,
// unless the hypothesis names a later one.
void TrackJudge::pass_gaps_in_slot(const MatchContext& context, const Window& window) {
    const Track& track = context.observation.track(track_);
    for (std::optional<std::size_t> piece = cursor_;
         piece && track.has(*piece + 1) && track[*piece + 1].time <= window.latest;
         piece = return_from_spike(context, *piece)) {
        const double end = track[*piece + 1].time;
        cursor_ = context.hypothesis.slot_ends.contains(end) ? *piece : cursor_;
        if (context.possible_ends != nullptr) {
            context.possible_ends->push_back(end);
        }
    }
}

bool TrackJudge::check_steady(MatchContext& context, emu::Cycle cycle) {
    const Track& track = context.observation.track(track_);
    const double longest_spike = context.resolution.longest_spike;
    const double until = window_of(context, {cycle, cycle}, 0).earliest;
    while (track.has(cursor_ + 1) && track[cursor_ + 1].time < until) {
        const double left_at = track[cursor_ + 1].time;
        const auto back = return_from_spike(context, cursor_);
        if (!back) {
            return context.observation.end() > left_at + longest_spike &&
                   reject(context, Kind::ends_early, cycle, cursor_ + 1);
        }
        noise_ += track[*back].time - left_at;
        if (noise_ >
            longest_spike + noise_share * std::max(until - matched_until_, least_noise_span)) {
            return reject(context, Kind::flickers, cycle, cursor_ + 1);
        }
        cursor_ = *back;
    }
    return true;
}

std::optional<std::size_t> TrackJudge::return_from_spike(const MatchContext& context,
                                                         std::size_t change) const {
    const Track& track = context.observation.track(track_);
    const double latest = track[change + 1].time + context.resolution.longest_spike;
    for (std::size_t back = change + 2; track.has(back) && track[back].time <= latest; ++back) {
        if (track[back].state == track[change].state) {
            return back;
        }
    }
    return std::nullopt;
}

// How long an observed state lasts if spikes are passed over, looking no further than `enough`.
double TrackJudge::steady_until(const MatchContext& context, std::size_t change,
                                double enough) const {
    const Track& track = context.observation.track(track_);
    while (track.has(change + 1) && track[change + 1].time < enough) {
        const auto back = return_from_spike(context, change);
        if (!back) {
            break;
        }
        change = *back;
    }
    return end_of(context.observation, track, change);
}

bool TrackJudge::check_between_slots(MatchContext& context, emu::Cycle cycle) {
    const Track& track = context.observation.track(track_);
    const ClockTracker& clock = context.clock;
    const double until = window_of(context, {cycle, cycle}, 0).earliest;
    const bool is_dark = run_.state == dark && !start_lag_;
    for (;; ++cursor_) {
        if (is_stray(context, cursor_, std::min(until, context.observation.end()))) {
            return reject(context, Kind::unexpected, cycle, cursor_);
        }
        if (!track.has(cursor_ + 1) || track[cursor_ + 1].time >= until) {
            break;
        }
        const TrackChange& seen = track[cursor_];
        if (is_dark && seen.state != dark) {
            const double dark_for =
                seen.time - window_of(context, {run_.start, run_.start}, 0).latest;
            noise_ += dark_for > 0 ? track[cursor_ + 1].time - seen.time : 0;
            if (noise_ > 2 * context.resolution.longest_ghost + noise_share * dark_for &&
                dark_for > 0) {
                return reject(context, Kind::unexpected, cycle, cursor_);
            }
        }
    }
    // A state is kept while the observed change at the cursor, or a later one, could stem from it.
    const double oldest =
        std::min(until, track[cursor_].state == dark ? until : track[cursor_].time) -
        context.resolution.longest_ghost - 2 * clock.tolerance_at(cycle) - start_lag_.value_or(0);
    recent_.forget_before(clock.cycle_at(oldest));
    return true;
}

bool TrackJudge::is_stray(const MatchContext& context, std::size_t change, double until) const {
    const Track& track = context.observation.track(track_);
    const TrackChange& seen = track[change];
    // What the lines show as RESET opens is left from before it.
    if (seen.state == dark || (start_lag_ && seen.time <= matched_until_)) {
        return false;
    }
    const double end = std::min(until, end_of(context.observation, track, change));
    if (end - seen.time <= context.resolution.longest_ghost) {
        return false;
    }
    const RecentState* const recent = recent_.find(seen.state);
    if (recent == nullptr) {
        return true;
    }
    const Window window = window_of(context, {recent->first, recent->last}, start_lag_.value_or(0));
    return seen.time < window.earliest || end > window.latest ||
           end - seen.time > context.clock.most_seconds_in(recent->longest_stretch) +
                                 context.resolution.length_error;
}

void TrackJudge::note_edge(double time) {
    matched_until_ = std::max(matched_until_, time);
    std::shift_right(latest_edges_.begin(), latest_edges_.end(), 1);
    latest_edges_.front() = time;
}

bool TrackJudge::reject(MatchContext& context, Kind kind, emu::Cycle cycle,
                        std::size_t change) const {
    const TrackChange& seen = context.observation.track(track_)[change];
    const double due = context.clock.time_at(cycle);
    const bool is_about_absence = kind == Kind::missing || kind == Kind::ends_late;
    Mismatch& mismatch = context.mismatch.emplace();
    mismatch.kind = kind;
    mismatch.track = track_;
    mismatch.change = change;
    mismatch.time = is_about_absence ? std::max(due, seen.time) : seen.time;
    mismatch.cycle = cycle;
    mismatch.expected = kind == Kind::unexpected ? dark : shown_ ? shown_->expected : run_.state;
    mismatch.observed = seen.state;
    return false;
}

}  // namespace kitrig::lockstep
