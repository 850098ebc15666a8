#pragma once

#include <array>
#include <optional>

#include "host/lockstep/clock_tracker.hpp"
#include "host/lockstep/hypothesis.hpp"
#include "host/lockstep/mismatch.hpp"
#include "host/lockstep/recent_states.hpp"
#include "host/lockstep/resolution.hpp"

namespace kitrig::lockstep {

// What the judges of all tracks share during one run of the reference.
struct MatchContext {
    const Observation& observation;
    const Resolution& resolution;
    const Hypothesis& hypothesis;
    ClockTracker& clock;
    std::vector<double>* possible_ends;  // gets those of each slot that has several, unless null
    std::optional<Mismatch> mismatch;
};

// Holds one track of the reference against the observed one, by three rules.
//
// 1. Each slot of the reference, a lit state that it keeps unbroken for long enough, must begin and
//    end on time and be steady in between.
// 2. Whatever else the board shows for longer than a ghost, the reference must have shown then too,
//    if only as a row of ghosts with gaps too short to see.
// 3. While the reference is dark, ghosts may light the board for only a small share of the time.
//
// The edges of slots also steer the clock, but only where no ghost could be mistaken for them.
//
// A call returns false when it cannot go on: with MatchContext::mismatch set, or for want of
// samples.
class TrackJudge {
public:
    explicit TrackJudge(std::size_t track) : track_(track) {}

    // The board leaves reset at `cycle` or up to `lag` later, with its lines in `reset_state`.
    void await_start(const MatchContext& context, emu::Cycle cycle, double lag,
                     TrackState reset_state);
    // Joins a state that is already there.
    void join(const MatchContext& context, emu::Cycle cycle, TrackState state);

    bool change(MatchContext& context, emu::Cycle cycle, TrackState state);
    bool reach(MatchContext& context, emu::Cycle cycle);

    bool is_awaiting_start() const { return start_lag_.has_value(); }
    emu::Cycle state_since() const { return run_.start; }
    double matched_until() const { return matched_until_; }
    long slots() const { return slots_; }
    // When the latest edges of slots were seen.
    const std::array<double, 4>& latest_edges() const { return latest_edges_; }
    // Whether a good part of what a probe would judge is too short for this observation's jitter.
    bool is_sampled_too_slowly() const;

private:
    // An unbroken time in one state.
    struct Run {
        TrackState state = dark;
        emu::Cycle start = 0;
        bool is_slot = false;  // and has been looked for
    };

    // An edge may be seen anywhere from `first` to `last`: these differ when a ghost of the slot's
    // own state adjoins it.
    struct EdgeCycles {
        emu::Cycle first = 0;
        emu::Cycle last = 0;
    };

    struct Window {
        double earliest = 0;
        double latest = 0;
        double slack = 0;  // how much less exactly than usual the edge tells the time
    };

    struct Shown {
        TrackState expected = dark;
        TrackState observed = dark;  // other segments, if the reference cannot know them
        std::optional<EdgeCycles> end;
    };

    void begin_midway(emu::Cycle cycle, TrackState state);
    bool judge_until(MatchContext& context, emu::Cycle cycle, bool has_run_ended);
    bool match_start(MatchContext& context, emu::Cycle cycle);
    bool accept_start(MatchContext& context, std::size_t change, const Window& window,
                      bool is_exact);
    bool reject_start(MatchContext& context, std::size_t change, const Window& window) const;
    bool match_end(MatchContext& context);
    void pass_gaps_in_slot(const MatchContext& context, const Window& window);
    bool check_steady(MatchContext& context, emu::Cycle cycle);
    bool check_between_slots(MatchContext& context, emu::Cycle cycle);
    Window window_of(const MatchContext& context, const EdgeCycles& edge, double lag) const;
    bool is_stray(const MatchContext& context, std::size_t change, double until) const;
    bool shows_run(const MatchContext& context, std::size_t change) const;
    std::optional<std::size_t> return_from_spike(const MatchContext& context,
                                                 std::size_t change) const;
    double steady_until(const MatchContext& context, std::size_t change, double enough) const;
    void note_edge(double time);
    bool reject(MatchContext& context, Mismatch::Kind kind, emu::Cycle cycle,
                std::size_t change) const;

    std::size_t track_;

    Run run_;
    RecentStates recent_;
    std::optional<Shown> shown_;  // the slot whose start has been matched, and not yet its end

    std::size_t cursor_ = 0;
    double noise_ = 0;  // the time that spikes have taken of this slot, or ghosts of this dark run
    double matched_until_ = 0;
    std::array<double, 4> latest_edges_{};
    long slots_ = 0;
    long clear_runs_ = 0;
    long unclear_runs_ = 0;

    std::optional<double> start_lag_;
};

}  // namespace kitrig::lockstep
