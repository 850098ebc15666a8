#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline assembler {

enum class Mode {
    inherent,
    immediate8,
    immediate16,
    direct,
    indexed,
    extended,
    relative8,
    relative16,
    register_pair,
    register_list,
};

struct Opcode {
    std::string mnemonic;
    Mode mode = Mode::inherent;
    std::uint16_t code = 0;  // with the 6809's page prefix in the high byte

    int size() const { return code > 0xFF ? 2 : 1; }
};

// Every documented opcode, once, in the order of the mnemonics.
std::span<const Opcode> opcodes(CpuType cpu);

// The modes of one mnemonic, in upper case. Second names such as BHS work too.
std::span<const Opcode> opcodes_named(CpuType cpu, std::string_view mnemonic);

const Opcode* find_opcode(CpuType cpu, std::uint16_t code);

// The 6809 code that stands for a 6800 instruction which the 6809 lacks, or nothing.
std::span<const std::uint8_t> translation_of(std::string_view mnemonic);

}  // namespace kitrig::emu::inline assembler
