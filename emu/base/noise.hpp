#pragma once

#include <cstdint>

namespace kitrig::emu::inline base {

// Byte number `index` of the random stream `seed`, by the SplitMix64 finaliser. It keeps no state,
// so a value does not depend on which others were drawn.
constexpr std::uint8_t noise_byte(std::uint64_t seed, std::uint64_t index) {
    std::uint64_t bits = seed * 0xD1342543DE82EF95 + (index + 1) * 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits >> 56;
}

}  // namespace kitrig::emu::inline base
