#pragma once

#include <string>
#include <vector>

#include "host/model/profile.hpp"

namespace kitrig::test {

struct GeneratedProm {
    std::string source;
    std::vector<std::uint8_t> bytes;
    std::string visible_fault;  // changes what some digit shows for at least a slot of each frame
};

// A PROM that sets up the PIA in some order, flashes, and then scans, each digit with its own order
// of writes. Its delays fall on both sides of each of the comparator's thresholds.
GeneratedProm generate_prom(const Profile& profile, std::uint64_t seed);

}  // namespace kitrig::test
