#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "emu/board/memory_use.hpp"
#include "emu/circuit/fault.hpp"
#include "host/model/profile.hpp"
#include "host/sim/harness.hpp"

namespace kitrig::sim {

// How a simulated board is built, and what is wrong with it.
struct BoardSetup {
    std::shared_ptr<const Profile> profile;
    std::vector<std::uint8_t> rom;
    std::vector<emu::Fault> faults;
    std::uint64_t seed = 1;  // of the clock error, power-on RAM, jitter and USB delays
    bool skip_loops = true;
    Harness harness{};
    emu::MemoryUse* use = nullptr;
    // For the ideal probe. Without it the CPU stands still, and a comparison names the opcode.
    bool refuses_undefined_opcode = true;
    bool rough = false;  // with the seeded flaws of real wiring; not for the ideal probe
};

}  // namespace kitrig::sim
