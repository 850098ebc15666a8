#pragma once

#include <vector>

#include "host/io/images/reference_files.hpp"
#include "host/sim/board_setup.hpp"
#include "tests/support/monitors.hpp"

namespace kitrig::test {

// The 6809 board with each monitor that is at hand.
inline const std::vector<Reference>& references_6809() {
    static const std::vector<Reference> references = [] {
        std::vector<Reference> found;
        for (const std::vector<std::uint8_t>& rom : monitors_6809()) {
            found.push_back({profile_6809(), rom});
        }
        return found;
    }();
    return references;
}

// Those, and the D5.
inline const std::vector<Reference>& all_references() {
    static const std::vector<Reference> references = [] {
        std::vector<Reference> found = references_6809();
        found.push_back(images::load_reference("d5"));
        return found;
    }();
    return references;
}

inline sim::BoardSetup bench_for(const Reference& reference,
                                 const std::vector<std::string>& faults = {},
                                 std::uint64_t seed = 1) {
    sim::BoardSetup bench{reference.profile, reference.rom, {}, seed};
    for (const std::string& id : faults) {
        bench.faults.push_back(emu::parse_fault(id, *reference.profile));
    }
    return bench;
}

}  // namespace kitrig::test
