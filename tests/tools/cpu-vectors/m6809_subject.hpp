#pragma once

#include <array>

#include "emu/cpu/m6809.hpp"
#include "tests/tools/cpu-vectors/vector_file.hpp"

namespace kitrig::test {

// How vector files name the state of an MC6809.
struct M6809Subject {
    static constexpr std::array<RegisterName, 9> registers{{{"pc", 2},
                                                            {"s", 2},
                                                            {"u", 2},
                                                            {"x", 2},
                                                            {"y", 2},
                                                            {"a", 1},
                                                            {"b", 1},
                                                            {"dp", 1},
                                                            {"cc", 1}}};

    static emu::M6809 make(const RegisterValues& values) {
        emu::M6809 cpu;
        emu::M6809Registers& r = cpu.registers;
        r.pc = values.at("pc");
        r.s = values.at("s");
        r.u = values.at("u");
        r.x = values.at("x");
        r.y = values.at("y");
        r.a = values.at("a");
        r.b = values.at("b");
        r.dp = values.at("dp");
        r.cc = values.at("cc");
        cpu.arm_nmi();
        return cpu;
    }

    static RegisterValues values(const emu::M6809& cpu) {
        const emu::M6809Registers& r = cpu.registers;
        return {{"pc", r.pc}, {"s", r.s}, {"u", r.u},   {"x", r.x},  {"y", r.y},
                {"a", r.a},   {"b", r.b}, {"dp", r.dp}, {"cc", r.cc}};
    }
};

}  // namespace kitrig::test
