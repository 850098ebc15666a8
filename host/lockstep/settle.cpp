#include "host/lockstep/settle.hpp"

#include <algorithm>
#include <cmath>

namespace kitrig::lockstep {
namespace {

// What must follow a cut: about three frames.
constexpr std::size_t changes_of_evidence = 56;
constexpr double seconds_of_evidence = 0.03;

constexpr double shortest_cut_slot = 300e-6;
constexpr double longest_cut_slot = 20e-3;
constexpr double quiet_around_cut = 1e-3;

// Without a slot to cut in, closures stay open to revision for this long, or up to this many.
constexpr double dark_evidence = 0.2;
constexpr double longest_revision = 3;
constexpr std::size_t most_open_closures = 512;

constexpr std::size_t survivors_wanted = 3;
constexpr int longest_rare_moment = 8;  // cycles: about an instruction

bool is_near_contact_change(const Observation& observation, double from, double until) {
    const auto changes = observation.contact_changes().items();
    return std::any_of(changes.begin(), changes.end(), [=](const ContactChange& change) {
        return change.time > from - quiet_around_cut && change.time < until + quiet_around_cut;
    });
}

std::optional<Cut> cut_in_slot(const Follower& base, const Observation& observation) {
    const Track& track = observation.track(display_track);
    if (track.end_index() < changes_of_evidence) {
        return std::nullopt;
    }
    const std::size_t oldest = track.index_at(base.time());
    for (std::size_t index = std::min(track.end_index() - changes_of_evidence,
                                      track.index_at(observation.end() - seconds_of_evidence));
         index > oldest; --index) {
        const double start = track[index].time;
        const double length = track[index + 1].time - start;
        if (track[index].state != dark && length > shortest_cut_slot && length < longest_cut_slot &&
            !is_near_contact_change(observation, start, start + length)) {
            return Cut{start + length / 2, base.clock().cycles_in(length * 0.6)};
        }
    }
    return std::nullopt;
}

std::optional<Cut> cut_in_the_dark(const Follower& base, const Observation& observation) {
    const auto& changes = observation.contact_changes();
    double time = observation.end() - dark_evidence;
    if (changes.has(base.next_contact_change())) {
        const double before_closures = changes[base.next_contact_change()].time - dark_evidence;
        time = std::max(before_closures, observation.end() - longest_revision);
    }
    if (changes.has(base.next_contact_change() + most_open_closures)) {
        time = std::max(time, changes[changes.end_index() - most_open_closures / 2].time);
    } else if (time < base.time() + dark_evidence) {
        return std::nullopt;
    }
    return Cut{time};
}

// Blurs one run at the cut with the runs of other guesses that fit the observation too.
class Rivals {
public:
    Rivals(const Follower& base, const Observation& observation, const Cut& cut, Guess& guess,
           Follower& settled)
        : base_(base), observation_(observation), cut_(cut), guess_(guess), settled_(settled) {}

    void try_bytes(const std::vector<Choice>& bytes) {
        if (bytes.empty()) {
            return;
        }
        const Follower start = start_of(bytes.front());
        bool all_fit = true;
        for (const Guess& rival : scrambled(guess_, bytes)) {
            all_fit = all_fit && blur_if_fits(start, rival);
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

    void try_closure(const Choice& closure) {
        const Follower start = start_of(closure);
        Guess rival = guess_;
        const auto fits_at = [&](int offset) {
            rival.answers[closure.question] = offset;
            return blur_if_fits(start, rival);
        };
        bool is_rare_moment = true;
        for (const int limit : {closure.earliest, closure.latest}) {
            const int room = std::abs(limit - closure.answer);
            bool fits = true;
            int distance = 0;
            while (fits && distance < room) {
                distance = std::min(room, 3 * distance + 2);
                fits = fits_at(closure.answer + (limit < closure.answer ? -distance : distance));
            }
            is_rare_moment = is_rare_moment && distance <= longest_rare_moment;
        }
        // The same moment in another round of a loop fits as well, and leaves other values behind.
        if (is_rare_moment && closure.summed_error > 0) {
            for (int offset = -closure.summed_error; offset <= closure.summed_error; ++offset) {
                fits_at(offset);
            }
        }
    }

private:
    Follower start_of(const Choice& choice) const {
        Follower start = base_;
        start.follow_strides({observation_, guess_}, choice.stride);
        return start;
    }

    void try_every_value(const Follower& start, const Choice& byte) {
        Guess rival = guess_;
        std::size_t survivors = 0;
        for (const int value : alternatives(byte)) {
            rival.answers[byte.question] = value;
            if (blur_if_fits(start, rival) && ++survivors == survivors_wanted) {
                return;
            }
        }
    }

    // A rival that would blur nothing is taken to fit, since it makes no difference.
    bool blur_if_fits(const Follower& start, const Guess& rival) {
        const Trial trial{observation_, rival};
        Follower run = start;
        const bool has_reached_cut = run.follow_to_cut(trial, cut_);
        note_runaway(run, guess_);
        if (!has_reached_cut) {
            return !run.mismatch();
        }
        Follower blurred = settled_;
        if (blurred.blur_with(run)) {
            run.follow_to_end(trial);
            note_runaway(run, guess_);
            if (run.mismatch()) {
                return false;
            }
            settled_ = std::move(blurred);
        }
        return true;
    }

    const Follower& base_;
    const Observation& observation_;
    const Cut& cut_;
    Guess& guess_;
    Follower& settled_;
};

void drop_settled_answers(Guess& guess, const std::vector<Choice>& settled_choices,
                          const Follower& base, const Observation& observation) {
    for (const Choice& choice : settled_choices) {
        guess.answers.erase(choice.question);
    }
    std::erase_if(guess.answers, [&base](const auto& answer) {
        const Question& question = answer.first;
        return question.kind == Question::Kind::floating &&
               question.epoch < base.next_contact_change();
    });
    const std::size_t oldest = observation.track(display_track).index_at(base.matched_until());
    std::erase_if(guess.unknown_slots, [oldest](std::size_t slot) { return slot < oldest; });
    std::erase_if(guess.spikes,
                  [&base](double time) { return time < base.time() - least_time_between_spikes; });
    guess.runaways.erase(guess.runaways.begin(), guess.runaways.lower_bound(base.resets()));
}

}  // namespace

std::optional<Cut> find_cut(const Follower& base, const Observation& observation) {
    const std::optional<Cut> cut = cut_in_slot(base, observation);
    return cut ? cut : cut_in_the_dark(base, observation);
}

bool settle(Follower& base, const Observation& observation, const Cut& cut, Guess& guess,
            std::vector<Sample>& predicted) {
    std::vector<Choice> choices;
    std::vector<Sample> lines;
    Follower settled = base;
    if (!settled.follow_to_cut({observation, guess, &choices, &lines}, cut)) {
        return false;
    }
    const std::set<long> known_runaways = guess.runaways;
    Rivals rivals(base, observation, cut, guess, settled);
    std::vector<Choice> bytes;
    for (const Choice& choice : choices) {
        if (!choice.is_closure()) {
            bytes.push_back(choice);
        } else if (cut.cycles_into_slot) {
            rivals.try_closure(choice);
        }
    }
    rivals.try_bytes(bytes);

    if (std::ranges::any_of(guess.runaways, [&](long resets) {
            return resets < settled.resets() && !known_runaways.contains(resets);
        })) {
        // RAM was not known after that RESET after all, so this must be settled again.
        return false;
    }
    base = settled;
    base.rebase();
    drop_settled_answers(guess, choices, base, observation);
    predicted.insert(predicted.end(), lines.begin(), lines.end());
    return true;
}

}  // namespace kitrig::lockstep
