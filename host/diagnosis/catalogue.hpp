#pragma once

#include <string>
#include <vector>

#include "emu/circuit/fault.hpp"
#include "host/model/profile.hpp"

namespace kitrig::diagnosis {

struct FaultClass {
    std::string name;
    std::string description;
    std::vector<emu::Fault> faults;
};

// Made from the profile alone, and never from what a test catches.
using Catalogue = std::vector<FaultClass>;
// Its pairs are neighbours, which are the likely ones. Diagnosis tries these.
Catalogue fault_catalogue(const Profile& profile);
// The same classes with any pairs, for grading: every bridge, and as many couplings and aliases
// as above, drawn from all pairs of cells.
Catalogue catalogue_of_any_pairs(const Profile& profile, std::uint64_t seed);

// A bit of the PROM or of RAM.
struct MemoryBit {
    std::uint16_t address = 0;
    int bit = 0;  // -1: the whole byte

    bool operator==(const MemoryBit&) const = default;
};

// Where a fault of memory shows as wrong data. Empty for every other fault.
std::vector<MemoryBit> spoilt_bits(const emu::Fault& fault);
bool is_memory_fault(const emu::Fault& fault);

}  // namespace kitrig::diagnosis
