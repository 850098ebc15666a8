#pragma once

#include <array>
#include <cstdint>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::inline model {

// What the display lines mean, free of wiring and polarity: lit segments in the low byte, selected
// digits in the high byte (the leftmost is bit 8). A digit selected alone makes a slot even when it
// is blank; every other state that lights nothing is `dark`.
using DisplayState = std::uint16_t;
constexpr DisplayState dark = 0;

constexpr std::uint8_t segments_of(DisplayState state) {
    return state & 0xFF;
}

constexpr std::uint8_t digits_of(DisplayState state) {
    return state >> 8;
}

class DisplayDecoder {
public:
    explicit DisplayDecoder(const emu::DisplayWiring& wiring);

    DisplayState operator()(emu::Lines lines) const {
        const DisplayState state = by_port_[0][lines & 0xFF] | by_port_[1][(lines >> 8) & 0xFF];
        const std::uint8_t digits = digits_of(state);
        const bool one_digit = digits != 0 && (digits & (digits - 1)) == 0;
        return one_digit || (digits != 0 && segments_of(state) != 0) ? state : dark;
    }

private:
    std::array<std::array<DisplayState, 256>, 2> by_port_{};
};

}  // namespace kitrig::inline model
