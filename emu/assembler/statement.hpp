#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline assembler {

// One line of source, without its comment.
struct Statement {
    std::string label;      // as written
    std::string operation;  // in upper case
    std::string_view tail;  // the operand, and whatever follows it
};

// Throws SourceError.
Statement parse_statement(std::string_view line, CpuType cpu);

// The operand at the start of `tail`, cut at its commas, with the spaces between its parts removed.
std::vector<std::string> operand_parts(std::string_view tail);

bool is_instruction(std::string_view operation, CpuType cpu);
bool is_listing_directive(std::string_view operation);

}  // namespace kitrig::emu::inline assembler
