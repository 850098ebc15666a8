#pragma once

#include <array>
#include <cstdint>

namespace kitrig::emu::inline cpu {

// Every register of a CPU but PC, in an order that the CPU fixes. The unused tail is 0.
using RegisterBytes = std::array<std::uint8_t, 12>;

}  // namespace kitrig::emu::inline cpu
