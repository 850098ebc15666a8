#include "host/io/profiles/profile_pins.hpp"

#include <fmt/core.h>

#include "host/base/words.hpp"

namespace kitrig::profiles {

void PinReader::require_chip(const YamlNode& node, emu::Device chip) const {
    if (profile_.find_region(chip) == nullptr) {
        node.fail(fmt::format("{} needs {} in 'memory'", in_quotes(node.key()),
                              chip == emu::Device::acia ? "an acia" : "a user_pia"));
    }
}

emu::Pin PinReader::read(const YamlNode& node, const PinChoice& choice) const {
    const auto pin = emu::find_pin(node.text());
    if (!pin || !emu::has_pin(choice.pins, *pin)) {
        node.fail(fmt::format("{} takes {}, not {}", in_quotes(node.key()), choice.names,
                              in_quotes(node.text())));
    }
    if (*pin >= emu::first_user_pin && *pin < emu::irq_pin) {
        require_chip(node, emu::Device::user_pia);
    }
    return *pin;
}

emu::Pin PinReader::read_user_port(const YamlNode& node) const {
    require_chip(node, emu::Device::user_pia);
    const bool is_b = node.choice({"UPA", "UPB"}) == 1;
    return emu::first_user_pin + (is_b ? emu::port_b_pin : emu::port_a_pin);
}

emu::Pin PinReader::claim(const YamlNode& node, const PinChoice& choice) {
    const emu::Pin pin = read(node, choice);
    claim(node, pin);
    return pin;
}

void PinReader::claim(const YamlNode& node, emu::Pin pin) {
    if (claimed_on_line_[pin] != 0) {
        node.fail(fmt::format("{} is already used on line {}", emu::pin_name(pin),
                              claimed_on_line_[pin]));
    }
    claimed_on_line_[pin] = node.line();
}

}  // namespace kitrig::profiles
