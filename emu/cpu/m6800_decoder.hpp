#pragma once

#include <array>
#include <cstdint>

#include "emu/cpu/m6800_operations.hpp"

// The opcode map. Decoding happens at compile time, and leaves one small function an opcode.
namespace kitrig::emu::inline cpu::m6800 {

constexpr Mode mode_of(unsigned opcode) {
    return static_cast<Mode>(opcode >> 4 & 3);
}

template <Bus B>
void stop(Sequencer<B> cpu) {
    --cpu.registers().pc;
    cpu.state.activity = Activity::stopped;
}

// Rows 0 and 1.
template <unsigned opcode, Bus B>
void execute_inherent(Sequencer<B> cpu) {
    M6800Registers& r = cpu.registers();
    cpu.look_ahead();
    switch (opcode) {
        case 0x01: break;
        case 0x06: load_condition_codes(cpu.state, r.a); break;
        case 0x07: r.a = r.cc; break;
        case 0x08: count_index(cpu, 1); break;
        case 0x09: count_index(cpu, -1); break;
        case 0x0A: r.cc &= ~flag::overflow; break;
        case 0x0B: r.cc |= flag::overflow; break;
        case 0x0C: r.cc &= ~flag::carry; break;
        case 0x0D: r.cc |= flag::carry; break;
        case 0x0E: load_condition_codes(cpu.state, r.cc & ~flag::irq_mask); break;
        case 0x0F: r.cc |= flag::irq_mask; break;
        case 0x10: r.a = alu::subtract(r.cc, r.a, r.b); break;
        case 0x11: alu::subtract(r.cc, r.a, r.b); break;
        case 0x16: r.b = alu::test(r.cc, r.a); break;
        case 0x17: r.a = alu::test(r.cc, r.b); break;
        case 0x19: r.a = alu::decimal_adjust(r.cc, r.a); break;
        case 0x1B: r.a = alu::add(r.cc, r.a, r.b); break;
        default: stop(cpu);
    }
}

// Row 3, but for SWI.
template <unsigned opcode, Bus B>
void execute_stack(Sequencer<B> cpu) {
    M6800Registers& r = cpu.registers();
    std::uint8_t& accumulator = (opcode & 1) == 0 ? r.a : r.b;
    cpu.look_ahead();
    switch (opcode) {
        case 0x30: r.x = cpu.count(r.sp, 1); break;
        case 0x31: r.sp = cpu.count(r.sp, 1); break;
        case 0x34: r.sp = cpu.count(r.sp, -1); break;
        case 0x35: r.sp = cpu.count(r.x, -1); break;
        case 0x32:
        case 0x33:
            cpu.show_stack();
            accumulator = cpu.pull();
            break;
        case 0x36:
        case 0x37:
            cpu.push(accumulator);
            cpu.show_stack();
            break;
        case 0x39:
            cpu.show_stack();
            r.pc = cpu.pull_word();
            break;
        case 0x3B: return_from_interrupt(cpu); break;
        case 0x3E:
            stack_registers(cpu);
            cpu.state.activity = Activity::in_wai;
            break;
        default: stop(cpu);
    }
}

// Rows 4 to 7: one byte is changed in place, or JMP.
template <unsigned opcode, Bus B>
void execute_unary(Sequencer<B> cpu) {
    constexpr auto operation = static_cast<alu::Unary>(opcode & 0x0F);
    M6800Registers& r = cpu.registers();
    if constexpr (opcode == 0x6E || opcode == 0x7E) {
        r.pc = cpu.template locate<mode_of(opcode)>();
    } else if constexpr (!alu::is_unary(opcode & 0x0F)) {
        stop(cpu);
    } else if constexpr (opcode < 0x60) {
        std::uint8_t& accumulator = opcode < 0x50 ? r.a : r.b;
        cpu.look_ahead();
        accumulator = modify<operation>(r.cc, accumulator);
    } else {
        modify_memory<operation>(cpu, cpu.template locate<mode_of(opcode)>());
    }
}

// Rows 8 to F: a register and an operand. The lower four work on A and SP, the rest on B and X.
template <unsigned opcode, Bus B>
void execute_with_operand(Sequencer<B> cpu) {
    constexpr unsigned column = opcode & 0x0F;
    constexpr Mode mode = mode_of(opcode);
    M6800Registers& r = cpu.registers();
    [[maybe_unused]] std::uint8_t& accumulator = opcode < 0xC0 ? r.a : r.b;
    [[maybe_unused]] std::uint16_t& pointer = opcode < 0xC0 ? r.sp : r.x;
    if constexpr (alu::is_binary(column)) {
        const std::uint8_t operand = cpu.bus.read(cpu.template locate<mode>());
        accumulator = alu::apply(alu::Binary{column}, r.cc, accumulator, operand);
    } else if constexpr (column == 0x7 && mode != Mode::immediate) {
        const std::uint16_t address = cpu.template locate<mode>();
        cpu.bus.unselected_read(address);
        cpu.bus.write(address, alu::test(r.cc, accumulator));
    } else if constexpr (column == 0xC && opcode < 0xC0) {
        compare_index(r, cpu.read_word(cpu.template locate<mode>(2)));
    } else if constexpr (column == 0xE) {
        pointer = alu::test(r.cc, cpu.read_word(cpu.template locate<mode>(2)));
    } else if constexpr (column == 0xF && mode != Mode::immediate) {
        const std::uint16_t address = cpu.template locate<mode>();
        cpu.bus.unselected_read(address);
        cpu.bus.write(address, high_byte(alu::test(r.cc, pointer)));
        cpu.bus.write(address + 1, low_byte(pointer));
    } else {
        stop(cpu);
    }
}

template <unsigned opcode, Bus B>
void execute_opcode(Sequencer<B> cpu) {
    if constexpr (opcode < 0x20) {
        execute_inherent<opcode>(cpu);
    } else if constexpr (opcode == 0x21) {
        stop(cpu);
    } else if constexpr (opcode < 0x30) {
        branch(cpu, alu::is_branch_taken(opcode, cpu.registers().cc));
    } else if constexpr (opcode < 0x3F) {
        execute_stack<opcode>(cpu);
    } else if constexpr (opcode == 0x3F) {
        enter(cpu, swi_vector);
    } else if constexpr (opcode < 0x80) {
        execute_unary<opcode>(cpu);
    } else if constexpr (opcode == 0x8D) {
        const std::uint16_t offset = sign_extend(cpu.next_byte());
        call_with_offset(cpu, cpu.registers().pc, offset);
    } else if constexpr (opcode == 0xAD) {
        call_with_offset(cpu, cpu.registers().x, cpu.next_byte());
    } else if constexpr (opcode == 0xBD) {
        call_extended(cpu);
    } else {
        execute_with_operand<opcode>(cpu);
    }
}

template <Bus B, unsigned... opcodes>
constexpr auto make_handlers(std::integer_sequence<unsigned, opcodes...> /*all*/) {
    return std::array<void (*)(Sequencer<B>), 256>{execute_opcode<opcodes, B>...};
}

template <Bus B>
constexpr auto handlers = make_handlers<B>(std::make_integer_sequence<unsigned, 256>{});

template <Bus B>
[[gnu::always_inline]] inline void execute(Sequencer<B> cpu) {
    handlers<B>[cpu.bus.fetch(cpu.registers().pc++)](cpu);
}

}  // namespace kitrig::emu::inline cpu::m6800
