#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kitrig::emu::inline circuit {

// A wire of the board outside the address and data buses: the 20 pins of the system PIA, the same
// of the user PIA, the CPU's control inputs, then the keypad's return lines.
using Pin = int;

// Within one PIA.
constexpr Pin port_a_pin = 0;
constexpr Pin port_b_pin = 8;
constexpr Pin ca1_pin = 16;
constexpr Pin ca2_pin = 17;
constexpr Pin cb1_pin = 18;
constexpr Pin cb2_pin = 19;
constexpr int pins_per_pia = 20;

constexpr Pin first_user_pin = pins_per_pia;
constexpr Pin irq_pin = 40;
constexpr Pin firq_pin = 41;
constexpr Pin nmi_pin = 42;
constexpr Pin reset_pin = 43;
constexpr Pin first_return_pin = 44;
constexpr int pin_count = 48;

// Bit n stands for pin n: its level, or its membership of a set.
using Pins = std::uint64_t;
constexpr Pins pin_bit(Pin pin) {
    return Pins{1} << pin;
}
constexpr bool has_pin(Pins pins, Pin pin) {
    return ((pins >> pin) & 1) != 0;
}

// PA0, CB1; UPA0, UCB1 on the user PIA; IRQ, FIRQ, NMI, RESET; RET0 to RET3.
std::string pin_name(Pin pin);
std::optional<Pin> find_pin(std::string_view name);  // in either case

}  // namespace kitrig::emu::inline circuit
