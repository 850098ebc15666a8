#pragma once

#include <array>

#include "emu/cpu/m6800.hpp"
#include "tests/tools/cpu-vectors/vector_file.hpp"

namespace kitrig::test {

// How vector files name the state of an MC6800.
struct M6800Subject {
    static constexpr std::array<RegisterName, 6> registers{
        {{"pc", 2}, {"sp", 2}, {"x", 2}, {"a", 1}, {"b", 1}, {"cc", 1}}};

    static emu::M6800 make(const RegisterValues& values) {
        emu::M6800 cpu;
        emu::M6800Registers& r = cpu.registers;
        r.pc = values.at("pc");
        r.sp = values.at("sp");
        r.x = values.at("x");
        r.a = values.at("a");
        r.b = values.at("b");
        r.cc = values.at("cc") | emu::M6800Registers::unused_flags;
        return cpu;
    }

    static RegisterValues values(const emu::M6800& cpu) {
        const emu::M6800Registers& r = cpu.registers;
        return {{"pc", r.pc}, {"sp", r.sp}, {"x", r.x}, {"a", r.a}, {"b", r.b}, {"cc", r.cc}};
    }
};

}  // namespace kitrig::test
