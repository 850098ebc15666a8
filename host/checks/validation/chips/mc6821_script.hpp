#pragma once

#include "host/checks/validation/register_script.hpp"

namespace kitrig::validation {

// Values of a PIA's control register.
namespace pia_control {
constexpr std::uint8_t reach_direction = 0x00;
constexpr std::uint8_t reach_data = emu::PiaSide::data_selected;
constexpr std::uint8_t c2_low = emu::PiaSide::c2_held_low | reach_data;
constexpr std::uint8_t c2_high = emu::PiaSide::c2_mode_bits | reach_data;
constexpr std::uint8_t control_bits = 0xFF ^ emu::PiaSide::flags;
constexpr std::uint8_t c1_flag = emu::PiaSide::c1_flag;
constexpr std::uint8_t c1_interrupts = emu::PiaSide::c1_enable;
constexpr std::uint8_t c2_interrupts = emu::PiaSide::c2_enable;
}  // namespace pia_control

// A counter that a C2 holds, and whose output sets a flag in another control register.
struct CounterOnPia {
    emu::Cycle cycles = 0;
    emu::PartPin hold;
    emu::PartPin output;
};

inline std::optional<CounterOnPia> find_counter_on_pia(const emu::Circuit& circuit) {
    const emu::Chip* counter = circuit.find_chip<emu::Counter>();
    if (counter == nullptr) {
        return std::nullopt;
    }
    const auto hold = circuit.readable_pin(counter->nets[emu::Counter::hold]);
    const auto output = circuit.readable_pin(counter->nets[emu::Counter::out]);
    if (!hold || !output || hold->type().kind != emu::PinKind::edge_input_or_output ||
        !output->type().senses_edges() || hold->address() == output->address()) {
        return std::nullopt;
    }
    return CounterOnPia{counter->as<emu::Counter>()->period(), *hold, *output};
}

// Whether the plug joins the two ports, and each C2 to the other side's C1.
inline bool is_plugged(const emu::Chip& pia, const emu::Circuit& circuit) {
    using Pia = emu::Mc6821Chip;
    const auto are_joined = [&](int one, int other) {
        return circuit.across_plug(emu::net_bit(pia.nets[one])) == emu::net_bit(pia.nets[other]);
    };
    bool is_whole = are_joined(Pia::ca2, Pia::cb1) && are_joined(Pia::cb2, Pia::ca1);
    for (int bit = 0; bit < 8; ++bit) {
        is_whole = is_whole && are_joined(Pia::pa0 + bit, Pia::pb0 + bit);
    }
    return is_whole;
}

}  // namespace kitrig::validation
