#include "emu/circuit/pins.hpp"

#include <array>

#include "emu/base/spelling.hpp"

namespace kitrig::emu::inline circuit {

std::string pin_name(Pin pin) {
    static constexpr std::array handshake_names{"CA1", "CA2", "CB1", "CB2"};
    static constexpr std::array cpu_names{"IRQ", "FIRQ", "NMI", "RESET"};
    if (pin >= first_return_pin) {
        return "RET" + std::to_string(pin - first_return_pin);
    }
    if (pin >= irq_pin) {
        return cpu_names.at(pin - irq_pin);
    }
    if (pin >= first_user_pin) {
        return "U" + pin_name(pin - first_user_pin);
    }
    if (pin >= ca1_pin) {
        return handshake_names.at(pin - ca1_pin);
    }
    return (pin >= port_b_pin ? "PB" : "PA") + std::to_string(pin % 8);
}

std::optional<Pin> find_pin(std::string_view name) {
    for (Pin pin = 0; pin < pin_count; ++pin) {
        if (equal_ignoring_case(name, pin_name(pin))) {
            return pin;
        }
    }
    return std::nullopt;
}

}  // namespace kitrig::emu::inline circuit
