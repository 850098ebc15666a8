#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "host/model/play_queue.hpp"

namespace kitrig::device {

// Turns the probe's records into samples. The probe reports only the tick on which each play
// began: the other symbols follow from it exactly, or else the probe reports a fault.
class RecordDecoder {
public:
    // Call for each play that is sent to the probe, in order.
    void expect(const protocol::Play& play) { plays_.push_back(play); }

    // Plays that may still take up a slot in the probe.
    std::size_t unfinished_plays() const { return plays_.size(); }
    std::size_t finished_plays() const { return finished_plays_; }

    // Of the last record, or -1.
    Tick tick() const { return tick_; }

    // Throws RigError for a record that cannot follow the ones before.
    void decode(const protocol::Record& record, std::vector<Sample>& samples);

private:
    void advance_clock(std::uint8_t low_byte);
    void play_symbols_before(Tick end, std::vector<Sample>& samples);

    std::deque<protocol::Play> plays_;
    std::optional<Tick> play_start_;  // of the first in plays_
    int next_symbol_ = 0;
    std::size_t finished_plays_ = 0;
    Tick tick_ = -1;
    emu::Lines lines_ = 0;
    emu::Contacts contacts_ = 0;
};

}  // namespace kitrig::device
