#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "host/model/profile.hpp"

namespace kitrig::test {

class SeededRandom {
public:
    explicit SeededRandom(unsigned seed) : engine_(seed) {}

    unsigned below(unsigned bound) { return engine_() % bound; }
    bool one_in(unsigned chances) { return below(chances) == 0; }
    std::uint8_t byte() { return below(256); }
    template <typename T>
    T pick(const std::vector<T>& choices) {
        return choices[below(choices.size())];
    }

private:
    std::mt19937 engine_;
};

// A PROM for the default board's memory map: an endless round of delay loops, near misses of them,
// polls, waits and writes to the chips, with interrupt handlers that do the same. With
// `works_equipment` it also uses the cassette input, an ADC on port A or at CF00, and a DAC at
// CF02.
std::vector<std::uint8_t> random_program(emu::CpuType cpu, SeededRandom& random,
                                         bool works_equipment = false);

}  // namespace kitrig::test
