#pragma once

#include <array>

#include "host/base/yaml_document.hpp"
#include "host/model/profile.hpp"

namespace kitrig::profiles {

// The pins that a field may name.
struct PinChoice {
    emu::Pins pins;
    const char* names;
};

constexpr emu::Pins pin_run(emu::Pin first, int count) {
    return (emu::pin_bit(count) - 1) << first;
}

constexpr PinChoice spare_targets{
    pin_run(emu::first_user_pin, emu::pins_per_pia) | pin_run(emu::irq_pin, 3),
    "UPA0-UPA7, UPB0-UPB7, UCA1, UCA2, UCB1, UCB2, IRQ, FIRQ or NMI"};

inline bool read_is_high(const YamlNode& node) {
    return node.choice({"low", "high"}) == 1;
}

// Reads the pins of a profile whose memory map is known. Every call throws InputError.
class PinReader {
public:
    explicit PinReader(const Profile& profile) : profile_(profile) {}

    void require_chip(const YamlNode& node, emu::Device chip) const;
    emu::Pin read(const YamlNode& node, const PinChoice& choice) const;
    emu::Pin read_user_port(const YamlNode& node) const;  // its first pin

    // A pin has one job, apart from driving the keypad.
    emu::Pin claim(const YamlNode& node, const PinChoice& choice);
    void claim(const YamlNode& node, emu::Pin pin);

private:
    const Profile& profile_;
    std::array<long, emu::pin_count> claimed_on_line_{};
};

}  // namespace kitrig::profiles
