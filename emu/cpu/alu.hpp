#pragma once

#include <cstdint>

namespace kitrig::emu::inline cpu {

// Bits of the condition code register. Only the 6809 has the top two.
namespace flag {
constexpr std::uint8_t carry = 0x01;
constexpr std::uint8_t overflow = 0x02;
constexpr std::uint8_t zero = 0x04;
constexpr std::uint8_t negative = 0x08;
constexpr std::uint8_t irq_mask = 0x10;
constexpr std::uint8_t half_carry = 0x20;
constexpr std::uint8_t firq_mask = 0x40;
constexpr std::uint8_t entire = 0x80;

constexpr std::uint8_t nz = negative | zero;
constexpr std::uint8_t nzv = nz | overflow;
constexpr std::uint8_t nzc = nz | carry;
constexpr std::uint8_t nzvc = nzv | carry;
}  // namespace flag

constexpr std::uint8_t high_byte(std::uint16_t word) {
    return word >> 8;
}

constexpr std::uint8_t low_byte(std::uint16_t word) {
    return word & 0xFF;
}

constexpr std::uint16_t make_word(std::uint8_t high, std::uint8_t low) {
    return high << 8 | low;
}

constexpr std::uint16_t sign_extend(std::uint8_t byte) {
    return (byte ^ 0x80) - 0x80;
}

// The arithmetic of the 6800 family. Each operation returns its result and updates `cc`. T is a
// byte or a word.
namespace alu {

template <typename T>
constexpr int sign_position = 8 * sizeof(T) - 1;

constexpr void set_flags(std::uint8_t& cc, std::uint8_t affected, unsigned values) {
    cc = (cc & ~affected) | values;
}

constexpr unsigned flag_if(bool condition, std::uint8_t bit) {
    return static_cast<unsigned>(condition) * bit;
}

template <typename T>
constexpr unsigned sign_and_zero(T value) {
    return (value >> sign_position<T>)*flag::negative | flag_if(value == 0, flag::zero);
}

// What loads, stores and logic do to the flags.
template <typename T>
constexpr T test(std::uint8_t& cc, T value) {
    set_flags(cc, flag::nzv, sign_and_zero(value));
    return value;
}

// Finishes an addition or subtraction, given its untruncated result.
template <typename T>
constexpr T finish_sum(std::uint8_t& cc, T left, T right, unsigned sum) {
    const unsigned carries_in = left ^ right ^ sum;
    const unsigned carry = sum >> (sign_position<T> + 1) & 1;
    const unsigned overflow = (carries_in >> sign_position<T> & 1) ^ carry;
    const auto result = static_cast<T>(sum);
    set_flags(cc, flag::nzvc, sign_and_zero(result) | overflow * flag::overflow | carry);
    return result;
}

template <typename T>
constexpr T add(std::uint8_t& cc, T left, T right, unsigned carry = 0) {
    const unsigned sum = left + right + carry;
    if constexpr (sizeof(T) == 1) {
        set_flags(cc, flag::half_carry, (left ^ right ^ sum) << 1 & flag::half_carry);
    }
    return finish_sum(cc, left, right, sum);
}

template <typename T>
constexpr T subtract(std::uint8_t& cc, T left, T right, unsigned borrow = 0) {
    return finish_sum(cc, left, right, left - right - borrow);
}

constexpr std::uint8_t complement(std::uint8_t& cc, std::uint8_t value) {
    cc |= flag::carry;
    return test<std::uint8_t>(cc, ~value);
}

constexpr std::uint8_t increment(std::uint8_t& cc, std::uint8_t value) {
    const std::uint8_t result = value + 1;
    set_flags(cc, flag::nzv, sign_and_zero(result) | flag_if(result == 0x80, flag::overflow));
    return result;
}

constexpr std::uint8_t decrement(std::uint8_t& cc, std::uint8_t value) {
    const std::uint8_t result = value - 1;
    set_flags(cc, flag::nzv, sign_and_zero(result) | flag_if(result == 0x7F, flag::overflow));
    return result;
}

constexpr std::uint8_t clear(std::uint8_t& cc) {
    set_flags(cc, flag::nzvc, flag::zero);
    return 0;
}

constexpr std::uint8_t shift_left(std::uint8_t& cc, std::uint8_t value, unsigned new_bit) {
    return finish_sum(cc, value, value, value << 1 | new_bit);
}

// Leaves V alone, as the 6809 does.
constexpr std::uint8_t shift_right(std::uint8_t& cc, std::uint8_t value, unsigned new_bit) {
    const std::uint8_t result = value >> 1 | new_bit << 7;
    set_flags(cc, flag::nzc, sign_and_zero(result) | (value & flag::carry));
    return result;
}

// Leaves V, which is undefined, alone.
constexpr std::uint8_t decimal_adjust(std::uint8_t& cc, std::uint8_t value) {
    const bool adjust_low = (cc & flag::half_carry) != 0 || (value & 0x0F) > 9;
    const bool adjust_high = (cc & flag::carry) != 0 || value > 0x99;
    const std::uint8_t result = value + (adjust_low ? 0x06 : 0) + (adjust_high ? 0x60 : 0);
    set_flags(cc, flag::nzc, sign_and_zero(result) | flag_if(adjust_high, flag::carry));
    return result;
}

// The operations on one byte, numbered by the low four bits of their opcodes.
enum class Unary {
    neg = 0x0,
    com = 0x3,
    lsr = 0x4,
    ror = 0x6,
    asr = 0x7,
    asl = 0x8,
    rol = 0x9,
    dec = 0xA,
    inc = 0xC,
    tst = 0xD,
    clr = 0xF
};

constexpr bool is_unary(unsigned column) {
    return column != 0x1 && column != 0x2 && column != 0x5 && column != 0xB && column != 0xE;
}

[[gnu::always_inline]] constexpr std::uint8_t apply(Unary operation, std::uint8_t& cc,
                                                    std::uint8_t value) {
    switch (operation) {
        case Unary::neg: return subtract<std::uint8_t>(cc, 0, value);
        case Unary::com: return complement(cc, value);
        case Unary::lsr: return shift_right(cc, value, 0);
        case Unary::ror: return shift_right(cc, value, cc & flag::carry);
        case Unary::asr: return shift_right(cc, value, value >> 7);
        case Unary::asl: return shift_left(cc, value, 0);
        case Unary::rol: return shift_left(cc, value, cc & flag::carry);
        case Unary::dec: return decrement(cc, value);
        case Unary::inc: return increment(cc, value);
        case Unary::tst: return test(cc, value);
        case Unary::clr: break;
    }
    return clear(cc);
}

// The operations on an accumulator and a byte, numbered by the low four bits of their opcodes.
enum class Binary {
    sub = 0x0,
    cmp = 0x1,
    sbc = 0x2,
    bit_and = 0x4,
    bit = 0x5,
    load = 0x6,
    eor = 0x8,
    adc = 0x9,
    bit_or = 0xA,
    add = 0xB
};

constexpr bool is_binary(unsigned column) {
    return column <= 0xB && column != 0x3 && column != 0x7;
}

// Returns the accumulator's new value.
[[gnu::always_inline]] constexpr std::uint8_t apply(Binary operation, std::uint8_t& cc,
                                                    std::uint8_t left, std::uint8_t right) {
    switch (operation) {
        case Binary::sub: return subtract(cc, left, right);
        case Binary::sbc: return subtract(cc, left, right, cc & flag::carry);
        case Binary::bit_and: return test<std::uint8_t>(cc, left & right);
        case Binary::load: return test(cc, right);
        case Binary::eor: return test<std::uint8_t>(cc, left ^ right);
        case Binary::adc: return add(cc, left, right, cc & flag::carry);
        case Binary::bit_or: return test<std::uint8_t>(cc, left | right);
        case Binary::add: return add(cc, left, right);
        case Binary::cmp: subtract(cc, left, right); break;
        case Binary::bit: test<std::uint8_t>(cc, left & right); break;
    }
    return left;
}

// Branches come in pairs: the odd opcode tests the opposite of the even one.
[[gnu::always_inline]] constexpr bool is_branch_taken(std::uint8_t opcode, std::uint8_t cc) {
    const bool is_less = ((cc & flag::negative) != 0) != ((cc & flag::overflow) != 0);
    bool is_odd_taken = false;
    switch (opcode & 0x0E) {
        case 0x2: is_odd_taken = (cc & (flag::carry | flag::zero)) != 0; break;
        case 0x4: is_odd_taken = (cc & flag::carry) != 0; break;
        case 0x6: is_odd_taken = (cc & flag::zero) != 0; break;
        case 0x8: is_odd_taken = (cc & flag::overflow) != 0; break;
        case 0xA: is_odd_taken = (cc & flag::negative) != 0; break;
        case 0xC: is_odd_taken = is_less; break;
        case 0xE: is_odd_taken = is_less || (cc & flag::zero) != 0; break;
        default: break;
    }
    return is_odd_taken == ((opcode & 1) != 0);
}

}  // namespace alu
}  // namespace kitrig::emu::inline cpu
