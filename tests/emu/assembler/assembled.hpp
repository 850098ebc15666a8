#pragma once

#include <doctest/doctest.h>

#include <initializer_list>
#include <string>
#include <utility>

#include "emu/assembler/assembler.hpp"
#include "emu/assembler/expression.hpp"

namespace kitrig::emu {

using SourceCases = std::initializer_list<std::pair<std::string, std::string>>;

// The bytes in order of address, as "86 12", or else the mistakes, as "f:1: cause".
inline std::string assembled(const std::string& source, CpuType cpu = CpuType::m6809) {
    try {
        std::string text;
        for (const auto& [address, byte] : assemble(source, cpu).image.bytes) {
            text += (text.empty() ? "" : " ") + hex_text(byte, 2);
        }
        return text;
    } catch (const AssemblyError& error) {
        return error.text_for("f");
    }
}

inline void check_sources(CpuType cpu, SourceCases cases) {
    for (const auto& each : cases) {
        INFO(each.first);
        CHECK(assembled(each.first, cpu) == each.second);
    }
}

}  // namespace kitrig::emu
