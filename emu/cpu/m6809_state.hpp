#pragma once

#include <cstdint>

#include "emu/cpu/alu.hpp"

namespace kitrig::emu::inline cpu {

struct M6809Registers {
    // A register's number in the postbyte of TFR and EXG.
    enum class Name : std::uint8_t { d, x, y, u, s, pc, a = 8, b, cc, dp };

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

    [[gnu::always_inline]] std::uint16_t get(Name name) const {
        switch (name) {
            case Name::d: return d();
            case Name::x: return x;
            case Name::y: return y;
            case Name::u: return u;
            case Name::s: return s;
            case Name::pc: return pc;
            case Name::a: return a;
            case Name::b: return b;
            case Name::cc: return cc;
            case Name::dp: break;
        }
        return dp;
    }

    [[gnu::always_inline]] void set(Name name, std::uint16_t value) {
        switch (name) {
            case Name::d: set_d(value); break;
            case Name::x: x = value; break;
            case Name::y: y = value; break;
            case Name::u: u = value; break;
            case Name::s: s = value; break;
            case Name::pc: pc = value; break;
            case Name::a: a = value; break;
            case Name::b: b = value; break;
            case Name::cc: cc = value; break;
            case Name::dp: dp = value; break;
        }
    }

    bool operator==(const M6809Registers&) const = default;
};

namespace m6809 {

using Register = M6809Registers::Name;

// A stopped CPU has met an undefined instruction, and its PC holds that instruction's address.
enum class Activity : std::uint8_t { running, in_sync, in_cwai, stopped };

struct State {
    M6809Registers registers;
    Activity activity = Activity::running;
    bool is_nmi_armed = false;

    // Loading S arms NMI.
    [[gnu::always_inline]] void load(Register name, std::uint16_t value) {
        registers.set(name, value);
        is_nmi_armed = is_nmi_armed || name == Register::s;
    }

    bool operator==(const State&) const = default;
};

}  // namespace m6809
}  // namespace kitrig::emu::inline cpu
