#pragma once

#include <string>
#include <vector>

#include "host/model/sample.hpp"

namespace kitrig::inline model {

struct ProbeInfo {
    std::string description;
    std::string serial;
    std::string firmware_version;
    bool is_virtual = false;
    Time jitter{0};           // a reported time is never further than this from the true one
    Time shortest_symbol{0};  // the least time between two contact changes
    // The most that is worth reading at once. While a read lasts, nothing is judged or shown.
    Time longest_read = std::chrono::milliseconds(100);
};

// Plays `closed` on one contact, one element every `symbol`. The contact keeps the last state.
struct ContactPattern {
    Time start{0};
    emu::Contact contact = 0;
    Time symbol{0};
    std::vector<bool> closed;
};

// A probe that is sampling. Its clock starts at 0 with all contacts open, and it opens them all
// when it is destroyed. Any call throws RigError once the probe or a sample has been lost.
class Probe {
public:
    virtual ~Probe() = default;

    virtual const ProbeInfo& info() const = 0;

    // The soonest moment for which a contact change can be queued now and be expected on time.
    virtual Time earliest_start() const = 0;

    // Queue contact changes, in order of time and without limit. One that reaches the probe late
    // is made late, and those behind it keep their spacing: the samples tell the true times.
    virtual void play(const ContactPattern& pattern) = 0;
    virtual void set_contact(Time at, emu::Contact contact, bool closed) {
        play({at, contact, Time{0}, {closed}});
    }

    // True while a queued change has not yet appeared in the samples.
    virtual bool has_queued_changes() const = 0;

    // Waits until the probe's clock has reached `until`, and appends every sample not yet given.
    // The last one is at `until` or later.
    virtual void read_until(Time until, std::vector<Sample>& samples) = 0;
};

}  // namespace kitrig::inline model
