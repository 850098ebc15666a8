#pragma once

#include <vector>

#include "host/io/tapes/sound.hpp"
#include "host/model/profile.hpp"
#include "host/model/report.hpp"

namespace kitrig::scenario {

// What a board's LEDs, DAC and speaker did, as far as a probe's samples tell.
class LabLog {
public:
    struct Channel {
        emu::Indicator indicator;
        unsigned value = 0;  // the latest Indicator::value()
        tapes::LevelTrace values;
    };

    // Without `keeps_history` the traces stay empty, and memory is bounded.
    LabLog(const Profile& profile, bool keeps_history);

    void feed(const Sample& sample);

    const std::vector<Channel>& channels() const { return channels_; }
    const Channel* find(emu::Indicator::Kind kind) const;  // the first, or null

    // The latest state of the LEDs and the DAC.
    std::vector<Fact> facts() const;
    // A row for each change of those: seconds, device, value, volts.
    std::string csv() const;

private:
    std::vector<Channel> channels_;
    bool keeps_history_;
    bool has_samples_ = false;
};

// From 0 to 1: the share of the speaker's drivers that conduct.
tapes::LevelTrace speaker_drive(const LabLog::Channel& speaker);

}  // namespace kitrig::scenario
