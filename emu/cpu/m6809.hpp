#pragma once

#include <cstdint>
#include <optional>

#include "emu/cpu/bus.hpp"
#include "emu/cpu/m6809_decoder.hpp"
#include "emu/cpu/register_bytes.hpp"

namespace kitrig::emu::inline cpu {

// The MC6809, exact on every bus cycle. A plain value: copy it for a snapshot.
class M6809 : private m6809::State {
public:
    using State::registers;

    // From the read of the reset vector up to the first opcode fetch.
    template <Bus B>
    void reset(B& bus) {
        activity = m6809::Activity::running;
        is_nmi_armed = false;
        registers.dp = 0;
        registers.cc |= m6809::both_masks;
        registers.pc = m6809::Sequencer<B>{*this, bus}.read_word(m6809::reset_vector);
    }

    // One instruction, one interrupt entry, or one cycle of waiting or of standing still.
    template <Bus B>
    [[gnu::always_inline]] void step(B& bus) {
        const m6809::Sequencer<B> cpu{*this, bus};
        if (activity != m6809::Activity::running) [[unlikely]] {
            m6809::wait(cpu);
            return;
        }
        if (const InterruptLines requests = m6809::synchronised_requests(bus, 0); requests != 0)
            [[unlikely]] {
            const InterruptLines enabled = m6809::unmasked(requests, registers.cc);
            if (enabled != 0 && m6809::serve(cpu, enabled)) {
                return;
            }
        }
        m6809::execute(cpu);
    }

    // Whether the next step is an instruction, even with these inputs asserted.
    bool runs_on_despite(InterruptLines requests) const {
        return activity == m6809::Activity::running && m6809::unmasked(requests, registers.cc) == 0;
    }

    // Set once an undefined opcode or postbyte has stopped the CPU, until the next reset.
    std::optional<std::uint16_t> undefined_opcode_address() const {
        return activity == m6809::Activity::stopped ? std::optional(registers.pc) : std::nullopt;
    }

    // As if the program had loaded S.
    void arm_nmi() { is_nmi_armed = true; }

    // In the order in which an interrupt leaves them on the stack, with S in the place of PC.
    RegisterBytes register_bytes() const;
    void set_register_bytes(const RegisterBytes& bytes);

    bool operator==(const M6809&) const = default;
};

}  // namespace kitrig::emu::inline cpu
