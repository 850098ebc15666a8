#pragma once

#include <optional>
#include <string>

#include "emu/assembler/assembler.hpp"

namespace kitrig::images {

// By its ending: .asm, .s, .src, .a09 or .a68.
bool is_assembly_path(const std::string& path);

// Both throw InputError, with a line for each mistake.
emu::Assembly assemble_text(std::string_view source, emu::CpuType cpu, const std::string& file);
emu::Assembly assemble_file(const std::string& path, emu::CpuType cpu);

// Assembly source or an image, with at least one byte. A raw binary needs `address`.
emu::Assembly read_program(const std::string& path, emu::CpuType cpu,
                           std::optional<std::uint16_t> address = {});

}  // namespace kitrig::images
