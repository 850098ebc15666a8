#pragma once

#include <cstdint>

#include "emu/cpu/m6800_sequencer.hpp"

namespace kitrig::emu::inline cpu::m6800 {

constexpr std::uint16_t irq_vector = 0xFFF8;
constexpr std::uint16_t swi_vector = 0xFFFA;
constexpr std::uint16_t nmi_vector = 0xFFFC;
constexpr std::uint16_t reset_vector = 0xFFFE;

constexpr InterruptLines unmasked(InterruptLines requests, std::uint8_t cc) {
    return requests & (nmi_edge | alu::flag_if((cc & flag::irq_mask) == 0, irq_line));
}

template <Bus B>
void stack_registers(Sequencer<B> cpu) {
    const M6800Registers& registers = cpu.registers();
    cpu.push_word(registers.pc);
    cpu.push_word(registers.x);
    cpu.push(registers.a);
    cpu.push(registers.b);
    cpu.push(registers.cc);
}

template <Bus B>
void take_vector(Sequencer<B> cpu, std::uint16_t vector) {
    cpu.registers().cc |= flag::irq_mask;
    cpu.registers().pc = cpu.read_word(vector);
    cpu.state.activity = Activity::running;
}

// The vector of the more urgent of at least one request.
template <Bus B>
std::uint16_t accept(B& bus, InterruptLines requests) {
    if ((requests & nmi_edge) == 0) {
        return irq_vector;
    }
    bus.acknowledge_nmi();
    return nmi_vector;
}

// What follows the opcode of SWI, or the dropped opcode of a hardware interrupt.
template <Bus B>
void enter(Sequencer<B> cpu, std::uint16_t vector) {
    cpu.look_ahead();
    stack_registers(cpu);
    cpu.show_stack();
    take_vector(cpu, vector);
}

template <Bus B>
[[gnu::noinline]] void serve(Sequencer<B> cpu, InterruptLines requests) {
    const std::uint16_t vector = accept(cpu.bus, requests);
    cpu.look_ahead();
    enter(cpu, vector);
}

// One cycle of a CPU that is in WAI or stopped, and its waking if that is due.
template <Bus B>
[[gnu::noinline]] void wait(Sequencer<B> cpu) {
    const auto requests = [cpu](int cycles_back) -> InterruptLines {
        const InterruptLines lines = unmasked(cpu.bus.interrupts(cycles_back), cpu.registers().cc);
        return cpu.state.activity == Activity::in_wai ? lines : 0;
    };
    if (const InterruptLines earlier = requests(1); earlier != 0) {
        cpu.show_stack();
        take_vector(cpu, accept(cpu.bus, earlier));
    } else if (requests(0) != 0) {
        cpu.bus.unselected_read(cpu.registers().sp + 1);
    } else {
        cpu.bus.release();
    }
}

}  // namespace kitrig::emu::inline cpu::m6800
