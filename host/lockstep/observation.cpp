#include "host/lockstep/observation.hpp"

namespace kitrig::lockstep {

Observation::Observation(const Reference& reference) : decode_(reference.profile->display) {
    for (emu::Lines lines = reference.judged_aux_lines; lines != 0; lines &= lines - 1) {
        aux_line_numbers_.push_back(std::countr_zero(lines));
    }
    tracks_.resize(1 + aux_line_numbers_.size());
}

void Observation::add(const Sample& sample) {
    end_ = to_seconds(sample.time);
    const bool is_first = samples_.items().empty();
    if (!is_first && sample.lines == samples_.items().back().lines &&
        sample.contacts == contacts_) {
        return;
    }
    samples_.push(sample);
    if (sample.contacts != contacts_) {
        contacts_ = sample.contacts;
        contact_changes_.push({end_, contacts_});
    }
    for (std::size_t track = 0; track < tracks_.size(); ++track) {
        const TrackState state = state_of(track, sample.lines);
        if (is_first || state != tracks_[track].items().back().state) {
            tracks_[track].push({end_, state});
        }
    }
}

void Observation::forget_before(double time, std::size_t first_contact_change) {
    samples_.drop_before(samples_.index_at(from_seconds(time)));
    contact_changes_.drop_before(first_contact_change);
    for (Track& track : tracks_) {
        track.drop_before(track.index_at(time));
    }
}

}  // namespace kitrig::lockstep
