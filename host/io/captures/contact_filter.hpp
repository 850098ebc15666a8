#pragma once

#include <array>
#include <deque>
#include <functional>

#include "host/model/sample.hpp"

namespace kitrig::captures {

constexpr emu::Contacts keys_and_reset = emu::contact_bit(emu::first_spare_contact) - 1;

// A short pulse on a key's wire may be noise that the board never saw, or a real touch.
struct FilteredSample {
    Sample recorded;
    Sample without_spikes;  // less the pulses that are very short or stand alone
    Sample without_pulses;  // less every short pulse, and so less bounce too
};

// Takes short pulses, closed or open, out of the keys and RESET. It reads a few milliseconds ahead.
class ContactFilter {
public:
    // A pulse this short is taken for a spike even amid bounce.
    static constexpr Time longest_glitch = std::chrono::microseconds(20);

    // `source` gives the next sample, or false at the end.
    ContactFilter(std::function<bool(Sample&)> source, Time longest_pulse)
        : source_(std::move(source)), longest_pulse_(longest_pulse) {}

    bool next(FilteredSample& sample);

private:
    void read_ahead();
    void classify_change(emu::Contact contact);

    std::function<bool(Sample&)> source_;
    Time longest_pulse_;
    std::deque<Sample> ahead_;
    bool has_ended_ = false;
    emu::Contacts recorded_ = 0;
    emu::Contacts in_spike_ = 0;
    emu::Contacts in_pulse_ = 0;
    std::array<Time, emu::first_spare_contact> bouncing_until_{};
};

}  // namespace kitrig::captures
