#pragma once

#include <cstdint>
#include <vector>

#include "host/model/profile.hpp"
#include "tests/support/trial_random.hpp"

namespace kitrig::test {

using SeededRandom = test::TrialRandom<std::mt19937>;

// A PROM for the default board's memory map: an endless round of delay loops, near misses of them,
// polls, waits and writes to the chips, with interrupt handlers that do the same. With
// `works_equipment` it also uses the cassette input, an ADC on port A or at CF00, and a DAC at
// CF02.
std::vector<std::uint8_t> random_program(emu::CpuType cpu, SeededRandom& random,
                                         bool works_equipment = false);

}  // namespace kitrig::test
