#pragma once

#include <cstdint>

#include "emu/cpu/m6800_interrupts.hpp"

// What each instruction does after its opcode has been read.
namespace kitrig::emu::inline cpu::m6800 {

// Unlike the 6809, TST clears C and the right shifts set V to N xor C.
template <alu::Unary operation>
[[gnu::always_inline]] inline std::uint8_t modify(std::uint8_t& cc, std::uint8_t value) {
    using alu::Unary;
    const std::uint8_t result = alu::apply(operation, cc, value);
    if constexpr (operation == Unary::tst) {
        cc &= ~flag::carry;
    } else if constexpr (operation == Unary::lsr || operation == Unary::ror ||
                         operation == Unary::asr) {
        alu::set_flags(cc, flag::overflow, ((result >> 7) ^ (value & 1)) * flag::overflow);
    }
    return result;
}

template <alu::Unary operation, Bus B>
void modify_memory(Sequencer<B> cpu, std::uint16_t address) {
    std::uint8_t value =
        operation == alu::Unary::clr ? cpu.bus.dummy_read(address) : cpu.bus.read(address);
    value = modify<operation>(cpu.registers().cc, value);
    cpu.bus.unselected_read(address);
    if constexpr (operation == alu::Unary::tst) {
        cpu.bus.unselected_write(address);
    } else {
        cpu.bus.write(address, value);
    }
}

// N and V come from the high bytes alone, and C stays.
inline void compare_index(M6800Registers& registers, std::uint16_t operand) {
    std::uint8_t high_flags = 0;
    alu::subtract(high_flags, high_byte(registers.x), high_byte(operand));
    alu::set_flags(registers.cc, flag::nzv,
                   (high_flags & (flag::negative | flag::overflow)) |
                       alu::flag_if(registers.x == operand, flag::zero));
}

template <Bus B>
[[gnu::always_inline]] inline void count_index(Sequencer<B> cpu, int step) {
    M6800Registers& registers = cpu.registers();
    registers.x = cpu.count(registers.x, step);
    alu::set_flags(registers.cc, flag::zero, alu::flag_if(registers.x == 0, flag::zero));
}

inline void load_condition_codes(State& state, std::uint8_t value) {
    if ((state.registers.cc & ~value & flag::irq_mask) != 0) {
        state.activity = Activity::just_unmasked;
    }
    state.registers.cc = value | M6800Registers::unused_flags;
}

template <Bus B>
[[gnu::always_inline]] inline void branch(Sequencer<B> cpu, bool is_taken) {
    std::uint16_t& pc = cpu.registers().pc;
    if (is_taken) {
        const std::uint16_t offset = sign_extend(cpu.next_byte());
        pc = cpu.add_offset(pc, offset);
    } else {
        const std::uint16_t offset = cpu.bus.dummy_read(pc++);
        cpu.add_offset(pc, offset);
    }
}

// BSR and indexed JSR.
template <Bus B>
void call_with_offset(Sequencer<B> cpu, std::uint16_t base, std::uint16_t offset) {
    cpu.bus.unselected_read(base);
    cpu.push_word(cpu.registers().pc);
    cpu.show_stack();
    cpu.registers().pc = cpu.add_offset(base, offset);
}

template <Bus B>
void call_extended(Sequencer<B> cpu) {
    std::uint16_t& pc = cpu.registers().pc;
    const std::uint16_t target = cpu.template locate<Mode::extended>();
    cpu.bus.dummy_read(target);
    cpu.push_word(pc);
    cpu.show_stack();
    cpu.bus.unselected_read(pc);
    cpu.bus.dummy_read(pc - 1);
    pc = target;
}

template <Bus B>
void return_from_interrupt(Sequencer<B> cpu) {
    M6800Registers& registers = cpu.registers();
    cpu.show_stack();
    registers.cc = cpu.pull() | M6800Registers::unused_flags;
    registers.b = cpu.pull();
    registers.a = cpu.pull();
    registers.x = cpu.pull_word();
    registers.pc = cpu.pull_word();
}

}  // namespace kitrig::emu::inline cpu::m6800
