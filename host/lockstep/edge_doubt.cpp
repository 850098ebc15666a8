#include "host/lockstep/edge_doubt.hpp"

#include <algorithm>

namespace kitrig::lockstep {
namespace {

// Another reading of an edge is believed only if this many further slots then agree.
constexpr long slots_after_doubt = 3;
// This bounds the time that a chattering line costs.
constexpr std::size_t most_ends_tried = 64;

// A slot may have ended at a later one of its gaps.
void add_other_ends(const std::vector<double>& ends, const Hypothesis& hypothesis,
                    std::vector<Hypothesis>& others) {
    for (std::size_t tried = 0; tried < std::min(ends.size(), most_ends_tried); ++tried) {
        const double end = ends[ends.size() - 1 - tried];
        std::set<double>& chosen = others.emplace_back(hypothesis).slot_ends;
        chosen.erase(chosen.upper_bound(end), chosen.end());
        chosen.insert(end);
    }
}

// A spike on an edge moves that edge alone, and misleads the clock about the next few.
void add_spikes(const ReferenceRun& stuck, const Observation& observation,
                const Hypothesis& hypothesis, std::vector<Hypothesis>& others) {
    const Mismatch& mismatch = stuck.mismatch().value();
    const auto& edges = stuck.judge_of(mismatch.track).latest_edges();
    std::vector<double> times{mismatch.time};
    if (mismatch.kind == Mismatch::Kind::ends_early) {
        // A spike at either end makes a slot too short to be found at all.
        times.push_back(observation.track(mismatch.track)[mismatch.change - 1].time);
    }
    times.insert(times.end(), edges.begin(), edges.end());
    for (const double time : times) {
        if (!hypothesis.has_spike_between(time - least_time_between_spikes,
                                          time + least_time_between_spikes)) {
            others.emplace_back(hypothesis).spikes.push_back(time);
        }
    }
}

}  // namespace

bool doubt_an_edge(const ReferenceRun& base, const Observation& observation,
                   Hypothesis& hypothesis) {
    std::vector<double> ends;
    ReferenceRun stuck = base;
    stuck.follow_to_end(
        {.observation = observation, .hypothesis = hypothesis, .possible_ends = &ends});
    if (!stuck.mismatch()) {
        return false;
    }
    std::vector<Hypothesis> others;
    add_other_ends(ends, hypothesis, others);
    add_spikes(stuck, observation, hypothesis, others);
    const std::size_t track = stuck.mismatch().value().track;
    for (Hypothesis& other : others) {
        ReferenceRun run = base;
        run.follow_to_end({observation, other});
        note_runaway(run, hypothesis);
        if (!run.mismatch() ||
            run.judge_of(track).slots() >= stuck.judge_of(track).slots() + slots_after_doubt) {
            other.runaways = hypothesis.runaways;
            hypothesis = std::move(other);
            return true;
        }
    }
    return false;
}

}  // namespace kitrig::lockstep
