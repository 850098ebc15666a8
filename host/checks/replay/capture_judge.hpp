#pragma once

#include <string>

#include "host/checks/replay/pulse_search.hpp"
#include "host/io/captures/channel_map.hpp"

namespace kitrig::replay {

// Lockstep for a capture. Unlike a probe, an analyser may be wrong about the contacts, and what it
// gets wrong must not be held against the board.
class CaptureJudge {
public:
    // `wired` are the contacts for which the capture has a wire.
    CaptureJudge(const Reference& reference, Time jitter, emu::Contacts wired,
                 captures::ChannelMap channels = {});

    void feed(const captures::FilteredSample& sample) { search_.feed(sample); }
    bool has_stopped() const { return search_.has_stopped(); }
    Check finish();
    std::optional<lockstep::Position> position() const { return search_.position(); }

private:
    void judge_held_reset(const Reading& reading, Check& check) const;
    std::string cut_short_cause(const Reading& reading) const;
    std::string inverted_cause(emu::Contacts inverted) const;
    std::string unwired_cause(const Reading& reading, const Divergence& divergence) const;
    std::string doubt_about(const Reading& reading, const Check& check) const;

    Reference reference_;
    Time jitter_;
    emu::Contacts unwired_ = 0;
    captures::ChannelMap channels_;
    PulseSearch search_;
};

}  // namespace kitrig::replay
