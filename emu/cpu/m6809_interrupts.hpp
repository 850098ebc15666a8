#pragma once

#include <cstdint>

#include "emu/cpu/m6809_sequencer.hpp"

namespace kitrig::emu::inline cpu::m6809 {

struct Interrupt {
    std::uint16_t vector;
    std::uint8_t masks;  // set in CC on entry
    std::uint8_t stacked = stack_all;
};

constexpr std::uint8_t both_masks = flag::irq_mask | flag::firq_mask;
constexpr Interrupt swi3{0xFFF2, 0};
constexpr Interrupt swi2{0xFFF4, 0};
constexpr Interrupt firq{0xFFF6, both_masks, stack_pc | stack_cc};
constexpr Interrupt irq{0xFFF8, flag::irq_mask};
constexpr Interrupt swi{0xFFFA, both_masks};
constexpr Interrupt nmi{0xFFFC, both_masks};
constexpr std::uint16_t reset_vector = 0xFFFE;

// The requests that have passed the input synchronisers. NMI passes one cycle sooner than the
// others; no measurement of a real chip confirms that.
template <Bus B>
[[gnu::always_inline]] inline InterruptLines synchronised_requests(B& bus, int nmi_cycles_back) {
    return (bus.interrupts(nmi_cycles_back) & nmi_edge) |
           (bus.interrupts(nmi_cycles_back + 1) & (irq_line | firq_line));
}

constexpr InterruptLines unmasked(InterruptLines requests, std::uint8_t cc) {
    return requests & ~(alu::flag_if((cc & flag::irq_mask) != 0, irq_line) |
                        alu::flag_if((cc & flag::firq_mask) != 0, firq_line));
}

// An NMI that comes before S has been loaded is lost.
template <Bus B>
InterruptLines drop_unarmed_nmi(Sequencer<B> cpu, InterruptLines requests) {
    if ((requests & nmi_edge) != 0 && !cpu.state.is_nmi_armed) {
        cpu.bus.acknowledge_nmi();
        return requests & ~nmi_edge;
    }
    return requests;
}

// Picks the most urgent of at least one request.
template <Bus B>
Interrupt accept(B& bus, InterruptLines requests) {
    if ((requests & nmi_edge) != 0) {
        bus.acknowledge_nmi();
        return nmi;
    }
    return (requests & firq_line) != 0 ? firq : irq;
}

template <Bus B>
void stack_for_interrupt(Sequencer<B> cpu, std::uint8_t stacked) {
    cpu.look_ahead();
    cpu.idle();
    alu::set_flags(cpu.registers().cc, flag::entire,
                   alu::flag_if(stacked == stack_all, flag::entire));
    cpu.push(Register::s, stacked);
}

template <Bus B>
void take_vector(Sequencer<B> cpu, Interrupt interrupt) {
    cpu.registers().cc |= interrupt.masks;
    cpu.registers().pc = cpu.read_word(interrupt.vector);
    cpu.idle();
}

// What follows the opcode of a software interrupt, or the dropped opcode of a hardware one.
template <Bus B>
void enter(Sequencer<B> cpu, Interrupt interrupt) {
    stack_for_interrupt(cpu, interrupt.stacked);
    cpu.idle();
    take_vector(cpu, interrupt);
}

// Returns whether an interrupt was entered.
template <Bus B>
[[gnu::noinline]] bool serve(Sequencer<B> cpu, InterruptLines requests) {
    requests = drop_unarmed_nmi(cpu, requests);
    if (requests == 0) {
        return false;
    }
    const Interrupt interrupt = accept(cpu.bus, requests);
    cpu.look_ahead();
    enter(cpu, interrupt);
    return true;
}

// One cycle of a CPU that is not running, and its waking if that is due. Even a masked request
// ends SYNC.
template <Bus B>
[[gnu::noinline]] void wait(Sequencer<B> cpu) {
    if (cpu.state.activity == Activity::in_cwai) {
        cpu.idle();
    } else {
        cpu.bus.release();
    }
    const InterruptLines requests = drop_unarmed_nmi(cpu, synchronised_requests(cpu.bus, 1));
    const InterruptLines enabled = unmasked(requests, cpu.registers().cc);
    if (cpu.state.activity == Activity::in_sync && requests != 0) {
        cpu.bus.release();
        cpu.state.activity = Activity::running;
    } else if (cpu.state.activity == Activity::in_cwai && enabled != 0) {
        take_vector(cpu, accept(cpu.bus, enabled));
        cpu.state.activity = Activity::running;
    }
}

}  // namespace kitrig::emu::inline cpu::m6809
