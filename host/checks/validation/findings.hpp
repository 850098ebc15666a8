#pragma once

#include <map>
#include <string>
#include <vector>

#include "host/drive/keylink/fast_link.hpp"

namespace kitrig::validation {

// The raw results of the test programs, for diagnosis. All of it came through the probe.
struct Findings {
    int failed_link_starts = 0;
    bool has_link_started = false;
    std::size_t link_place = 0;  // among the plan's first places, where it last started
    std::vector<keylink::ByteDifference> rom;
    std::vector<keylink::ByteDifference> ram;  // the first few, in the order found
    // By the part's name, without the bits that a healthy board is free to choose.
    std::map<std::string, std::vector<std::uint8_t>> replies;
    emu::Contacts unsteady_keys = 0;  // read rightly in some scans, and not in others

    bool operator==(const Findings&) const = default;
};

}  // namespace kitrig::validation
