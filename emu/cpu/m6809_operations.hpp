#pragma once

#include <cstdint>

#include "emu/cpu/m6809_addressing.hpp"
#include "emu/cpu/m6809_interrupts.hpp"

// What each instruction does after its opcode has been read.
namespace kitrig::emu::inline cpu::m6809 {

template <alu::Unary operation, Bus B>
void modify_accumulator(Sequencer<B> cpu, std::uint8_t& accumulator) {
    cpu.look_ahead();
    accumulator = alu::apply(operation, cpu.registers().cc, accumulator);
}

template <alu::Unary operation, Bus B>
void modify_memory(Sequencer<B> cpu, std::uint16_t address) {
    std::uint8_t value =
        operation == alu::Unary::clr ? cpu.bus.dummy_read(address) : cpu.bus.read(address);
    value = alu::apply(operation, cpu.registers().cc, value);
    cpu.idle();
    if constexpr (operation == alu::Unary::tst) {
        cpu.idle();
    } else {
        cpu.bus.write(address, value);
    }
}

enum class WordOperation { undefined, load, store, add, subtract, compare };

template <WordOperation operation, Register name, Bus B>
[[gnu::always_inline]] inline void operate_on_word(Sequencer<B> cpu, std::uint16_t address) {
    std::uint8_t& cc = cpu.registers().cc;
    if constexpr (operation == WordOperation::store) {
        cpu.write_word(address, alu::test(cc, cpu.registers().get(name)));
    } else if constexpr (operation == WordOperation::load) {
        cpu.state.load(name, alu::test(cc, cpu.read_word(address)));
    } else {
        const std::uint16_t right = cpu.read_word(address);
        const std::uint16_t left = cpu.registers().get(name);
        const std::uint16_t result = operation == WordOperation::add
                                         ? alu::add(cc, left, right)
                                         : alu::subtract(cc, left, right);
        if constexpr (operation != WordOperation::compare) {
            cpu.state.load(name, result);
        }
        cpu.idle();
    }
}

template <Register name, Bus B>
void load_effective_address(Sequencer<B> cpu) {
    std::uint16_t address = 0;
    if (!locate_indexed(cpu, 1, address)) {
        return;
    }
    cpu.idle();
    cpu.state.load(name, address);
    if constexpr (name == Register::x || name == Register::y) {
        alu::set_flags(cpu.registers().cc, flag::zero, alu::flag_if(address == 0, flag::zero));
    }
}

template <Bus B>
[[gnu::always_inline]] inline void branch(Sequencer<B> cpu, bool is_taken) {
    if (is_taken) {
        const std::uint16_t offset = sign_extend(cpu.next_byte());
        cpu.registers().pc += offset;
    } else {
        cpu.bus.dummy_read(cpu.registers().pc++);
    }
    cpu.idle();
}

template <Bus B>
void long_branch(Sequencer<B> cpu, bool is_taken) {
    if (is_taken) {
        const std::uint16_t offset = cpu.next_word();
        cpu.registers().pc += offset;
        cpu.idle();
    } else {
        cpu.bus.dummy_read(cpu.registers().pc++);
        cpu.bus.dummy_read(cpu.registers().pc++);
    }
    cpu.idle();
}

template <Bus B>
void call(Sequencer<B> cpu, std::uint16_t target) {
    cpu.bus.dummy_read(target);
    cpu.idle();
    cpu.push_word(cpu.registers().s, cpu.registers().pc);
    cpu.registers().pc = target;
}

template <Bus B>
void call_relative(Sequencer<B> cpu, std::uint16_t offset, int idle_cycles) {
    cpu.idle(idle_cycles);
    call(cpu, cpu.registers().pc + offset);
}

template <Bus B>
void return_from_subroutine(Sequencer<B> cpu) {
    cpu.look_ahead();
    cpu.registers().pc = cpu.pull_word(cpu.registers().s);
    cpu.idle();
}

template <Bus B>
void return_from_interrupt(Sequencer<B> cpu) {
    M6809Registers& registers = cpu.registers();
    cpu.look_ahead();
    registers.cc = cpu.bus.read(registers.s++);
    cpu.pull(Register::s, (registers.cc & flag::entire) != 0 ? stack_all ^ stack_cc : stack_pc);
}

template <Bus B>
void push_registers(Sequencer<B> cpu, Register stack) {
    const std::uint8_t postbyte = cpu.next_byte();
    cpu.idle(2);
    cpu.bus.dummy_read(cpu.stack_pointer(stack));
    cpu.push(stack, postbyte);
}

template <Bus B>
void pull_registers(Sequencer<B> cpu, Register stack) {
    const std::uint8_t postbyte = cpu.next_byte();
    cpu.idle(2);
    cpu.pull(stack, postbyte);
}

// TFR and EXG are defined only between registers of one size.
constexpr bool is_defined_pair(Register first, Register second) {
    const auto is_byte = [](Register name) { return name >= Register::a && name <= Register::dp; };
    return (first <= Register::pc && second <= Register::pc) || (is_byte(first) && is_byte(second));
}

template <Bus B>
void transfer(Sequencer<B> cpu, bool is_exchange) {
    const std::uint8_t postbyte = cpu.next_byte();
    const auto source = static_cast<Register>(postbyte >> 4);
    const auto destination = static_cast<Register>(postbyte & 0x0F);
    if (!is_defined_pair(source, destination)) {
        cpu.stop(2);
        return;
    }
    const std::uint16_t replaced = cpu.registers().get(destination);
    cpu.state.load(destination, cpu.registers().get(source));
    if (is_exchange) {
        cpu.state.load(source, replaced);
        cpu.idle(2);
    }
    cpu.idle(4);
}

template <Bus B>
void multiply(Sequencer<B> cpu) {
    M6809Registers& registers = cpu.registers();
    cpu.look_ahead();
    cpu.idle(9);
    registers.set_d(registers.a * registers.b);
    alu::set_flags(registers.cc, flag::zero | flag::carry,
                   alu::flag_if(registers.d() == 0, flag::zero) | registers.b >> 7);
}

template <Bus B>
void extend_sign(Sequencer<B> cpu) {
    M6809Registers& registers = cpu.registers();
    cpu.look_ahead();
    registers.set_d(sign_extend(registers.b));
    alu::set_flags(registers.cc, flag::nz, alu::sign_and_zero(registers.b));
}

template <Bus B>
void adjust_decimal(Sequencer<B> cpu) {
    cpu.look_ahead();
    cpu.registers().a = alu::decimal_adjust(cpu.registers().cc, cpu.registers().a);
}

template <Bus B>
void add_b_to_x(Sequencer<B> cpu) {
    cpu.look_ahead();
    cpu.idle();
    cpu.registers().x += cpu.registers().b;
}

template <Bus B>
void or_condition_codes(Sequencer<B> cpu) {
    cpu.registers().cc |= cpu.next_byte();
    cpu.look_ahead();
}

template <Bus B>
void and_condition_codes(Sequencer<B> cpu) {
    cpu.registers().cc &= cpu.next_byte();
    cpu.look_ahead();
}

template <Bus B>
void synchronise(Sequencer<B> cpu) {
    cpu.look_ahead();
    cpu.state.activity = Activity::in_sync;
}

template <Bus B>
void clear_and_wait(Sequencer<B> cpu) {
    cpu.registers().cc &= cpu.next_byte();
    stack_for_interrupt(cpu, stack_all);
    cpu.state.activity = Activity::in_cwai;
}

}  // namespace kitrig::emu::inline cpu::m6809
