#pragma once

#include <vector>

#include "host/drive/keylink/fast_link.hpp"

namespace kitrig::validation {

// What a run of validate has learnt of the board across its parts. All of it came through the
// probe. What belongs to one part alone is in that part's check.
struct Observations {
    int failed_link_starts = 0;
    bool has_link_started = false;
    std::size_t link_place = 0;  // among the plan's first places, where it last started
    std::vector<keylink::ByteDifference> rom;
    std::vector<keylink::ByteDifference> ram;  // the first few, in the order found
    emu::Contacts unsteady_keys = 0;           // read rightly in some scans, and not in others

    bool operator==(const Observations&) const = default;
};

}  // namespace kitrig::validation
