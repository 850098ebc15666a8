#pragma once

#include <array>
#include <cstdint>

#include "emu/cpu/m6809_operations.hpp"

// The opcode map. Decoding happens at compile time, and leaves one small function an opcode. A
// prefixed opcode is written with its prefix, as 0x108E.
namespace kitrig::emu::inline cpu::m6809 {

constexpr int opcode_bytes(unsigned opcode) {
    return opcode > 0xFF ? 2 : 1;
}

constexpr Mode mode_of(unsigned opcode) {
    return opcode < 0x10 ? Mode::direct : static_cast<Mode>(opcode >> 4 & 3);
}

struct WordInstruction {
    WordOperation operation = WordOperation::undefined;
    Register name = Register::d;
};

constexpr WordInstruction word_instruction(unsigned opcode) {
    constexpr unsigned mode_bits = 0x30;
    switch (opcode & ~mode_bits) {
        case 0x83: return {WordOperation::subtract, Register::d};
        case 0x8C: return {WordOperation::compare, Register::x};
        case 0x8E: return {WordOperation::load, Register::x};
        case 0x8F: return {WordOperation::store, Register::x};
        case 0xC3: return {WordOperation::add, Register::d};
        case 0xCC: return {WordOperation::load, Register::d};
        case 0xCD: return {WordOperation::store, Register::d};
        case 0xCE: return {WordOperation::load, Register::u};
        case 0xCF: return {WordOperation::store, Register::u};
        case 0x1083: return {WordOperation::compare, Register::d};
        case 0x108C: return {WordOperation::compare, Register::y};
        case 0x108E: return {WordOperation::load, Register::y};
        case 0x108F: return {WordOperation::store, Register::y};
        case 0x10CE: return {WordOperation::load, Register::s};
        case 0x10CF: return {WordOperation::store, Register::s};
        case 0x1183: return {WordOperation::compare, Register::u};
        case 0x118C: return {WordOperation::compare, Register::s};
        default: return {};
    }
}

constexpr bool is_word_opcode(unsigned opcode) {
    const WordOperation operation = word_instruction(opcode).operation;
    return operation != WordOperation::undefined &&
           (operation != WordOperation::store || mode_of(opcode) != Mode::immediate);
}

template <unsigned opcode, Bus B>
void execute_word(Sequencer<B> cpu) {
    constexpr WordInstruction instruction = word_instruction(opcode);
    std::uint16_t address = 0;
    if (locate<mode_of(opcode)>(cpu, opcode_bytes(opcode), 2, address)) {
        operate_on_word<instruction.operation, instruction.name>(cpu, address);
    }
}

// The rest of rows 8 to F: an accumulator and a byte, or JSR.
template <unsigned opcode, Bus B>
void execute_byte(Sequencer<B> cpu) {
    constexpr unsigned column = opcode & 0x0F;
    std::uint16_t address = 0;
    if (!locate<mode_of(opcode)>(cpu, 1, 1, address)) {
        return;
    }
    M6809Registers& registers = cpu.registers();
    std::uint8_t& accumulator = opcode < 0xC0 ? registers.a : registers.b;
    if constexpr (alu::is_binary(column)) {
        const std::uint8_t operand = cpu.bus.read(address);
        accumulator = alu::apply(alu::Binary{column}, registers.cc, accumulator, operand);
    } else if constexpr (column == 0x7) {
        cpu.bus.write(address, alu::test(registers.cc, accumulator));
    } else {
        call(cpu, address);
    }
}

// Rows 0 and 4 to 7: one byte is changed in place, or JMP.
template <unsigned opcode, Bus B>
void execute_unary(Sequencer<B> cpu) {
    constexpr auto operation = static_cast<alu::Unary>(opcode & 0x0F);
    if constexpr (opcode >> 4 == 0x4) {
        modify_accumulator<operation>(cpu, cpu.registers().a);
    } else if constexpr (opcode >> 4 == 0x5) {
        modify_accumulator<operation>(cpu, cpu.registers().b);
    } else if (std::uint16_t address = 0; locate<mode_of(opcode)>(cpu, 1, 1, address)) {
        if constexpr (alu::is_unary(opcode & 0x0F)) {
            modify_memory<operation>(cpu, address);
        } else {
            cpu.registers().pc = address;
        }
    }
}

template <unsigned opcode, Bus B>
void execute_branch(Sequencer<B> cpu) {
    const bool is_taken = alu::is_branch_taken(opcode & 0xFF, cpu.registers().cc);
    if constexpr (opcode_bytes(opcode) == 1) {
        branch(cpu, is_taken);
    } else {
        long_branch(cpu, is_taken);
    }
}

template <Bus B>
using Handler = void (*)(Sequencer<B>);

template <unsigned prefix, Bus B>
void execute_prefixed(Sequencer<B> cpu);

// The instructions that follow no pattern.
template <Bus B>
constexpr Handler<B> irregular_handler(unsigned opcode) {
    using Cpu = Sequencer<B>;
    switch (opcode) {
        case 0x10: return execute_prefixed<0x10, B>;
        case 0x11: return execute_prefixed<0x11, B>;
        case 0x12: return [](Cpu cpu) { cpu.look_ahead(); };
        case 0x13: return synchronise<B>;
        case 0x16: return [](Cpu cpu) { long_branch(cpu, true); };
        case 0x17: return [](Cpu cpu) { call_relative(cpu, cpu.next_word(), 2); };
        case 0x19: return adjust_decimal<B>;
        case 0x1A: return or_condition_codes<B>;
        case 0x1C: return and_condition_codes<B>;
        case 0x1D: return extend_sign<B>;
        case 0x1E: return [](Cpu cpu) { transfer(cpu, true); };
        case 0x1F: return [](Cpu cpu) { transfer(cpu, false); };
        case 0x30: return load_effective_address<Register::x, B>;
        case 0x31: return load_effective_address<Register::y, B>;
        case 0x32: return load_effective_address<Register::s, B>;
        case 0x33: return load_effective_address<Register::u, B>;
        case 0x34: return [](Cpu cpu) { push_registers(cpu, Register::s); };
        case 0x35: return [](Cpu cpu) { pull_registers(cpu, Register::s); };
        case 0x36: return [](Cpu cpu) { push_registers(cpu, Register::u); };
        case 0x37: return [](Cpu cpu) { pull_registers(cpu, Register::u); };
        case 0x39: return return_from_subroutine<B>;
        case 0x3A: return add_b_to_x<B>;
        case 0x3B: return return_from_interrupt<B>;
        case 0x3C: return clear_and_wait<B>;
        case 0x3D: return multiply<B>;
        case 0x3F: return [](Cpu cpu) { enter(cpu, swi); };
        case 0x8D: return [](Cpu cpu) { call_relative(cpu, sign_extend(cpu.next_byte()), 1); };
        case 0x103F: return [](Cpu cpu) { enter(cpu, swi2); };
        case 0x113F: return [](Cpu cpu) { enter(cpu, swi3); };
        default: break;
    }
    if (opcode_bytes(opcode) == 1) {
        return [](Cpu cpu) { cpu.stop(1); };
    }
    return [](Cpu cpu) { cpu.stop(2); };
}

constexpr bool is_byte_opcode(unsigned opcode) {
    const unsigned column = opcode & 0x0F;
    const bool is_store_or_jsr = column == 0x7 || (column == 0xD && opcode < 0xC0);
    return opcode >= 0x80 && opcode <= 0xFF &&
           (alu::is_binary(column) || (is_store_or_jsr && mode_of(opcode) != Mode::immediate));
}

constexpr bool is_unary_opcode(unsigned opcode) {
    const bool is_jmp = opcode == 0x0E || opcode == 0x6E || opcode == 0x7E;
    const bool is_in_rows = opcode < 0x10 || (opcode >= 0x40 && opcode < 0x80);
    return is_jmp || (is_in_rows && alu::is_unary(opcode & 0x0F));
}

constexpr bool is_branch_opcode(unsigned opcode) {
    return (opcode >= 0x20 && opcode <= 0x2F) || (opcode >= 0x1021 && opcode <= 0x102F);
}

template <unsigned opcode, Bus B>
constexpr Handler<B> handler() {
    if constexpr (is_word_opcode(opcode)) {
        return execute_word<opcode, B>;
    } else if constexpr (is_byte_opcode(opcode)) {
        return execute_byte<opcode, B>;
    } else if constexpr (is_unary_opcode(opcode)) {
        return execute_unary<opcode, B>;
    } else if constexpr (is_branch_opcode(opcode)) {
        return execute_branch<opcode, B>;
    } else {
        return irregular_handler<B>(opcode);
    }
}

template <unsigned prefix, Bus B, unsigned... opcodes>
constexpr std::array<Handler<B>, 256> make_page(std::integer_sequence<unsigned, opcodes...>) {
    return {handler<(prefix << 8 | opcodes), B>()...};
}

template <unsigned prefix, Bus B>
constexpr std::array<Handler<B>, 256> page =
    make_page<prefix, B>(std::make_integer_sequence<unsigned, 256>{});

template <unsigned prefix, Bus B>
void execute_prefixed(Sequencer<B> cpu) {
    page<prefix, B>[cpu.next_byte()](cpu);
}

template <Bus B>
[[gnu::always_inline]] inline void execute(Sequencer<B> cpu) {
    page<0, B>[cpu.bus.fetch(cpu.registers().pc++)](cpu);
}

}  // namespace kitrig::emu::inline cpu::m6809
