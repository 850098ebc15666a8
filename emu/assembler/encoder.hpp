#pragma once

#include <cstdint>
#include <vector>

#include "emu/assembler/expression.hpp"
#include "emu/assembler/statement.hpp"

namespace kitrig::emu::inline assembler {

struct EncoderSetup {
    CpuType cpu;
    const Scope& scope;
    int direct_page = 0;
    // A shorter form is passed over, so that sizes which depend on each other come to rest.
    std::size_t least_size = 0;
};

struct Encoding {
    std::vector<std::uint8_t> bytes;
    std::string out_of_range;  // the size still holds, and a later pass may mend this

    // Appends a value of one or two bytes, signed or not.
    void put(const Value& value, int size);
};

// The shortest form of an instruction. Throws SourceError.
Encoding encode_instruction(const Statement& statement, const EncoderSetup& setup);

}  // namespace kitrig::emu::inline assembler
