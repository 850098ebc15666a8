#pragma once

#include <span>
#include <string>

#include "emu/assembler/assembler.hpp"

namespace kitrig::emu::inline assembler {

constexpr std::size_t longest_instruction_bytes = 5;

struct Instruction {
    std::string mnemonic;  // FCB for a byte that starts none
    std::string operand;
    std::size_t size = 1;
    std::optional<std::uint16_t> target;  // the address that it names
    bool is_transfer = false;             // to the target
    bool falls_through = true;

    std::string text() const { return operand.empty() ? mnemonic : mnemonic + " " + operand; }
};

// The instruction at the start of `bytes`, written so that it assembles to those bytes.
Instruction decode_instruction(CpuType cpu, std::span<const std::uint8_t> bytes,
                               std::uint16_t address, const Labels& labels = {});

// Source for the whole image. What can be reached from the entries is code, and the rest data.
std::string disassemble(CpuType cpu, const MemoryImage& image,
                        const std::vector<std::uint16_t>& entries);

// "scan+3", by the nearest label at or not far before the address; otherwise nothing.
std::string place_name(const Labels& labels, std::uint16_t address);

}  // namespace kitrig::emu::inline assembler
