#pragma once

#include <span>
#include <vector>

#include "host/model/display.hpp"
#include "host/model/slots.hpp"

namespace kitrig::inline model {

// Turns multiplexed lines into the digits that a person sees. Ghosts are too short to count.
class DisplayReader {
public:
    explicit DisplayReader(const emu::BoardSpec& profile);

    void feed(const Sample& sample);

    // What each digit showed in its latest slot, or dark if that was more than a few frames ago.
    Display read() const;

    // Whether every digit has had a slot that began at `time` or later.
    bool has_scanned_since(Time time) const;

    // How long a digit still counts as lit after its slot.
    Time persistence() const { return persistence_; }
    // Time enough for every digit to have a slot.
    Time longest_frame() const { return persistence_ / 2; }

private:
    SlotStream slots_;
    Time persistence_;
    std::vector<Slot> latest_;  // of each digit
    Time now_{0};
};

// What each digit shows in its first slot from `from` on.
Display first_frame(const emu::BoardSpec& profile, std::span<const Sample> samples, Time from);

}  // namespace kitrig::inline model
