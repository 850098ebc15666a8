#pragma once

#include "emu/base/signals.hpp"
#include "host/base/time.hpp"

namespace kitrig::inline model {

// The lines and contacts from `time` until the next sample. A stream of samples never goes back in
// time; one that changes nothing tells that time has passed.
struct Sample {
    Time time{0};
    emu::Lines lines = 0;
    emu::Contacts contacts = 0;

    bool operator==(const Sample&) const = default;
};

}  // namespace kitrig::inline model
