#pragma once

#include <cstdint>

#include "emu/cpu/alu.hpp"

namespace kitrig::emu::inline cpu {

struct M6809Registers {
    std::uint8_t a = 0;
    std::uint8_t b = 0;
    std::uint8_t dp = 0;
    std::uint8_t cc = 0;
    std::uint16_t x = 0;
    std::uint16_t y = 0;
    std::uint16_t u = 0;
    std::uint16_t s = 0;
    std::uint16_t pc = 0;

    std::uint16_t d() const { return make_word(a, b); }
    void set_d(std::uint16_t value) {
        a = high_byte(value);
        b = low_byte(value);
    }

    bool operator==(const M6809Registers&) const = default;
};

namespace m6809 {

// A register's number in the postbyte of TFR and EXG.
enum class Register : std::uint8_t { d, x, y, u, s, pc, a = 8, b, cc, dp };

// A stopped CPU has met an undefined instruction, and its PC holds that instruction's address.
enum class Activity : std::uint8_t { running, in_sync, in_cwai, stopped };

struct State {
    M6809Registers registers;
    Activity activity = Activity::running;
    bool is_nmi_armed = false;

    [[gnu::always_inline]] std::uint16_t get(Register name) const {
        switch (name) {
            case Register::d: return registers.d();
            case Register::x: return registers.x;
            case Register::y: return registers.y;
            case Register::u: return registers.u;
            case Register::s: return registers.s;
            case Register::pc: return registers.pc;
            case Register::a: return registers.a;
            case Register::b: return registers.b;
            case Register::cc: return registers.cc;
            case Register::dp: break;
        }
        return registers.dp;
    }

    // Loading S arms NMI.
    [[gnu::always_inline]] void load(Register name, std::uint16_t value) {
        switch (name) {
            case Register::d: registers.set_d(value); break;
            case Register::x: registers.x = value; break;
            case Register::y: registers.y = value; break;
            case Register::u: registers.u = value; break;
            case Register::s:
                registers.s = value;
                is_nmi_armed = true;
                break;
            case Register::pc: registers.pc = value; break;
            case Register::a: registers.a = value; break;
            case Register::b: registers.b = value; break;
            case Register::cc: registers.cc = value; break;
            case Register::dp: registers.dp = value; break;
        }
    }

    bool operator==(const State&) const = default;
};

}  // namespace m6809
}  // namespace kitrig::emu::inline cpu
