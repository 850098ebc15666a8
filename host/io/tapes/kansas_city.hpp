#pragma once

#include <cstdint>
#include <vector>

#include "host/io/tapes/sound.hpp"

namespace kitrig::tapes::kansas_city {

constexpr double baud = 300;
constexpr double zero_hertz = 1200;
constexpr double one_hertz = 2400;
constexpr int frame_bits = 11;  // a 0, eight data bits from the lowest, and two 1s

Sound modulate(const std::vector<std::uint8_t>& bytes, double rate);

// A byte as it was heard. Noise gives frames too.
struct Frame {
    double seconds = 0;
    std::uint8_t byte = 0;
    bool has_stop_bit = false;
    double strength = 0;  // of the weakest bit's tone
    double doubt = 0;     // the most that any bit held of the other tone, from 0 to 1
};

struct Reception {
    double speed = 1;
    std::vector<Frame> frames;
};

Reception demodulate(const Sound& sound);

}  // namespace kitrig::tapes::kansas_city
