#pragma once

#include <cstdint>

#include "emu/base/signals.hpp"

namespace kitrig::emu::inline board {

// A read whose result on a real board cannot be predicted.
struct UnknownRead {
    enum class Source { ram, floating };  // floating: an empty address, or undefined bits of a chip
    Source source = Source::ram;
    Cycle cycle = 0;
    std::uint16_t address = 0;      // for RAM: the offset in ram(), so that mirrors agree
    std::uint8_t unknown_bits = 0;  // FF for RAM and empty addresses
    std::uint8_t guess = 0;         // what the board would give without an oracle
    bool is_opcode = false;
};

// Asked at the first real (not dummy) read of a RAM byte marked unknown, which then holds the
// answer and is known, and at each real read of floating bits. Only the unknown bits of the answer
// count. The board is in mid-instruction then, and must be neither copied nor changed.
class UnknownOracle {
public:
    virtual ~UnknownOracle() = default;
    virtual std::uint8_t resolve(const UnknownRead& read) = 0;
};

}  // namespace kitrig::emu::inline board
