#pragma once

#include <list>
#include <string>
#include <vector>

#include "host/formats/channel_map.hpp"
#include "host/formats/contact_filter.hpp"
#include "host/lockstep/lockstep.hpp"
#include "host/replay/contact_tally.hpp"
#include "host/replay/pause_watch.hpp"

namespace kitrig {

// The longest pulse on a key's wire that a healthy board may ignore.
Time longest_doubtful_pulse(const emu::Profile& profile);

// Lockstep for a capture. Unlike a probe, an analyser may be wrong about the contacts, and what it
// gets wrong must not be held against the board.
class CaptureJudge {
public:
    // `wired` are the contacts for which the capture has a wire.
    CaptureJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                 ChannelMap channels = {});

    void feed(const FilteredSample& sample);
    bool has_stopped() const;
    Check finish();

private:
    using Filter = Sample FilteredSample::*;

    // One view of which pulses were real. Filters share a reading until they first disagree.
    struct Reading {
        std::vector<Filter> filters;
        Lockstep lockstep;
        ContactTally tally;
        PauseWatch pauses;
        std::optional<Time> spike_before_stop{};
    };

    void split(Reading& reading, const FilteredSample& sample);
    std::string inverted_cause(emu::Contacts inverted) const;
    std::string unwired_cause(const Reading& reading, const Divergence& divergence) const;
    std::string doubt_about(const Reading& reading, const Check& check, Time first_stop) const;

    Reference reference_;
    emu::Contacts unwired_ = 0;
    ChannelMap channels_;
    std::list<Reading> readings_;  // the likeliest first
};

}  // namespace kitrig
