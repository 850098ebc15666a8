#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::inline model {

// What the display lines mean, free of wiring and polarity: lit segments in the low byte, selected
// digits in the high byte (the leftmost is bit 8). A digit selected alone makes a slot even when it
// is blank; every other state that lights nothing is `dark`.
using Light = std::uint16_t;
constexpr Light dark = 0;

constexpr std::uint8_t segments_of(Light light) {
    return light & 0xFF;
}

constexpr std::uint8_t digits_of(Light light) {
    return light >> 8;
}

class LightDecoder {
public:
    explicit LightDecoder(const emu::DisplayWiring& wiring);

    Light operator()(emu::Lines lines) const {
        const Light light = by_port_[0][lines & 0xFF] | by_port_[1][(lines >> 8) & 0xFF];
        const std::uint8_t digits = digits_of(light);
        const bool one_digit = digits != 0 && (digits & (digits - 1)) == 0;
        return one_digit || (digits != 0 && segments_of(light) != 0) ? light : dark;
    }

private:
    std::array<std::array<Light, 256>, 2> by_port_{};
};

}  // namespace kitrig::inline model
