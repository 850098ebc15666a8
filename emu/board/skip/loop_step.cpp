#include "emu/board/skip/loop_step.hpp"

namespace kitrig::emu::inline board {
namespace {

using Role = LoopStep::Role;

constexpr std::uint16_t negated(std::uint16_t value) {
    return -value;
}

// In both CPUs the opcodes of DEC end in A, and those of INC in C.
constexpr std::uint16_t unit_step(std::uint8_t opcode) {
    return (opcode & 0x0F) == 0xA ? negated(1) : 1;
}

constexpr LoopStep count_in_memory(std::uint8_t opcode, std::uint8_t cycles,
                                   std::uint16_t address) {
    return {Role::count, cycles, CountPlace::memory, unit_step(opcode), address};
}

// The instructions that have the same opcode and time in both CPUs.
LoopStep read_accumulator_step(std::uint8_t opcode, CodeReader& code) {
    switch (opcode) {
        case 0x4A:
        case 0x4C: return {Role::count, 2, CountPlace::a, unit_step(opcode)};
        case 0x5A:
        case 0x5C: return {Role::count, 2, CountPlace::b, unit_step(opcode)};
        case 0x4D: return {Role::compare, 2, CountPlace::a, 0};
        case 0x5D: return {Role::compare, 2, CountPlace::b, 0};
        case 0x80: return {Role::count, 2, CountPlace::a, negated(code.byte())};
        case 0xC0: return {Role::count, 2, CountPlace::b, negated(code.byte())};
        case 0x81: return {Role::compare, 2, CountPlace::a, code.byte()};
        case 0xC1: return {Role::compare, 2, CountPlace::b, code.byte()};
        case 0x8B: return {Role::count, 2, CountPlace::a, code.byte()};
        case 0xCB: return {Role::count, 2, CountPlace::b, code.byte()};
        default: return {};
    }
}

// A branch to the next instruction.
LoopStep read_empty_branch(std::uint8_t cycles, CodeReader& code) {
    return {code.byte() == 0 ? Role::pad : Role::other, cycles};
}

// A 6809 indexed operand that is a register and a constant.
struct ConstantIndex {
    bool is_constant = false;
    CountPlace base = CountPlace::x;
    std::uint16_t offset = 0;
    std::uint8_t extra_cycles = 0;
};

ConstantIndex read_constant_index(CodeReader& code) {
    const std::uint8_t postbyte = code.byte();
    const auto base =
        static_cast<CountPlace>(static_cast<int>(CountPlace::x) + (postbyte >> 5 & 3));
    if ((postbyte & m6809::index_has_form) == 0) {
        return {true, base, static_cast<std::uint16_t>((postbyte & 0x0F) - (postbyte & 0x10)), 1};
    }
    switch (static_cast<m6809::IndexForm>(postbyte & 0x1F)) {
        case m6809::IndexForm::no_offset: return {true, base, 0, 0};
        case m6809::IndexForm::offset_8: return {true, base, sign_extend(code.byte()), 1};
        case m6809::IndexForm::offset_16: return {true, base, code.word(), 4};
        default: return {};
    }
}

LoopStep read_lea(CountPlace counter, Role role, CodeReader& code) {
    const ConstantIndex index = read_constant_index(code);
    return {index.is_constant && index.base == counter ? role : Role::other,
            static_cast<std::uint8_t>(4 + index.extra_cycles), counter, index.offset};
}

// TFR or EXG of a register with itself. Those of S would arm NMI.
LoopStep read_self_transfer(std::uint8_t cycles, CodeReader& code) {
    const std::uint8_t postbyte = code.byte();
    const auto name = static_cast<m6809::Register>(postbyte & 0x0F);
    const bool is_idle = postbyte >> 4 == (postbyte & 0x0F) && name != m6809::Register::s &&
                         m6809::is_defined_pair(name, name);
    return {is_idle ? Role::pad : Role::other, cycles};
}

LoopStep read_prefixed_step(std::uint8_t prefix, CodeReader& code) {
    switch (make_word(prefix, code.byte())) {
        case 0x1021: return {Role::pad, 5, {}, code.word()};
        case 0x1026: return {Role::repeat, 6, {}, code.word()};
        case 0x1083: return {Role::compare, 5, CountPlace::d, code.word()};
        case 0x108C: return {Role::compare, 5, CountPlace::y, code.word()};
        case 0x1183: return {Role::compare, 5, CountPlace::u, code.word()};
        default: return {};
    }
}

}  // namespace

[[gnu::flatten]] LoopStep read_loop_step(const M6800Registers& registers, CodeReader& code) {
    switch (const std::uint8_t opcode = code.byte()) {
        case 0x01: return {Role::pad, 2};
        case 0x08: return {Role::count, 4, CountPlace::x, 1};
        case 0x09: return {Role::count, 4, CountPlace::x, negated(1)};
        case 0x20: return read_empty_branch(4, code);
        case 0x26: return {Role::repeat, 4, {}, sign_extend(code.byte())};
        case 0x6A:
        case 0x6C: return count_in_memory(opcode, 7, registers.x + code.byte());
        case 0x7A:
        case 0x7C: return count_in_memory(opcode, 6, code.word());
        case 0x8C: return {Role::compare, 3, CountPlace::x, code.word()};
        default: return read_accumulator_step(opcode, code);
    }
}

[[gnu::flatten]] LoopStep read_loop_step(const M6809Registers& registers, CodeReader& code) {
    switch (const std::uint8_t opcode = code.byte()) {
        case 0x0A:
        case 0x0C: return count_in_memory(opcode, 6, make_word(registers.dp, code.byte()));
        case 0x10:
        case 0x11: return read_prefixed_step(opcode, code);
        case 0x12: return {Role::pad, 2};
        case 0x1E: return read_self_transfer(8, code);
        case 0x1F: return read_self_transfer(6, code);
        case 0x20: return read_empty_branch(3, code);
        case 0x21: return {Role::pad, 3, {}, code.byte()};
        case 0x26: return {Role::repeat, 3, {}, sign_extend(code.byte())};
        case 0x30: return read_lea(CountPlace::x, Role::count, code);
        case 0x31: return read_lea(CountPlace::y, Role::count, code);
        case 0x33: return read_lea(CountPlace::u, Role::count_quiet, code);
        case 0x6A:
        case 0x6C: {
            const ConstantIndex index = read_constant_index(code);
            const std::uint16_t address = counter_value(registers, index.base) + index.offset;
            return index.is_constant ? count_in_memory(opcode, 6 + index.extra_cycles, address)
                                     : LoopStep{};
        }
        case 0x7A:
        case 0x7C: return count_in_memory(opcode, 7, code.word());
        case 0x83: return {Role::count, 4, CountPlace::d, negated(code.word())};
        case 0x8C: return {Role::compare, 4, CountPlace::x, code.word()};
        case 0xC3: return {Role::count, 4, CountPlace::d, code.word()};
        default: return read_accumulator_step(opcode, code);
    }
}

std::uint16_t counter_value(const M6800Registers& registers, CountPlace counter) {
    switch (counter) {
        case CountPlace::a: return registers.a;
        case CountPlace::b: return registers.b;
        default: return registers.x;
    }
}

std::uint16_t counter_value(const M6809Registers& registers, CountPlace counter) {
    return registers.get(static_cast<m6809::Register>(counter));
}

void set_counter(M6800Registers& registers, CountPlace counter, std::uint16_t value) {
    switch (counter) {
        case CountPlace::a: registers.a = value; break;
        case CountPlace::b: registers.b = value; break;
        default: registers.x = value;
    }
}

void set_counter(M6809Registers& registers, CountPlace counter, std::uint16_t value) {
    registers.set(static_cast<m6809::Register>(counter), value);
}

}  // namespace kitrig::emu::inline board
