#pragma once

#include <cstdint>
#include <optional>

#include "emu/cpu/bus.hpp"
#include "emu/cpu/m6800_decoder.hpp"
#include "emu/cpu/register_bytes.hpp"

namespace kitrig::emu::inline cpu {

// The MC6800, exact on every bus cycle. It is the MC6802 too, whose RAM is a region of the board.
// A plain value: copy it for a snapshot.
class M6800 : private m6800::State {
public:
    using State::registers;

    // From the read of the reset vector up to the first opcode fetch.
    template <Bus B>
    void reset(B& bus) {
        m6800::take_vector(m6800::Sequencer<B>{*this, bus}, m6800::reset_vector);
    }

    // One instruction, one interrupt entry, or one cycle of waiting or of standing still.
    // Known inaccuracy: the die remembers an IRQ pulse that ends before an instruction's last
    // cycle.
    template <Bus B>
    [[gnu::always_inline]] void step(B& bus) {
        const m6800::Sequencer<B> cpu{*this, bus};
        InterruptLines requests = bus.interrupts(0);
        if (activity != m6800::Activity::running) [[unlikely]] {
            if (activity != m6800::Activity::just_unmasked) {
                m6800::wait(cpu);
                return;
            }
            activity = m6800::Activity::running;
            requests &= nmi_edge;
        }
        if (requests != 0 && m6800::unmasked(requests, registers.cc) != 0) [[unlikely]] {
            m6800::serve(cpu, requests);
            return;
        }
        m6800::execute(cpu);
    }

    // Whether the next step is an instruction, even with these inputs asserted.
    bool runs_on_despite(InterruptLines requests) const {
        return activity == m6800::Activity::running && m6800::unmasked(requests, registers.cc) == 0;
    }

    // Set once an undefined opcode has stopped the CPU, until the next reset.
    std::optional<std::uint16_t> undefined_opcode_address() const {
        return activity == m6800::Activity::stopped ? std::optional(registers.pc) : std::nullopt;
    }

    // In the order in which an interrupt leaves them on the stack, with SP in the place of PC.
    RegisterBytes register_bytes() const;
    void set_register_bytes(const RegisterBytes& bytes);

    bool operator==(const M6800&) const = default;
};

}  // namespace kitrig::emu::inline cpu
