#include "host/bench/contact_switch.hpp"

#include "hw/probe/pins.hpp"

namespace kitrig::bench {
namespace {

emu::Contacts crosspoint_at(std::uint8_t address) {
    for (std::uint8_t contact = 0; contact < pins::contact_count; ++contact) {
        if (contact != pins::reset_contact && pins::crosspoint_address(contact) == address) {
            return emu::contact_bit(contact);
        }
    }
    return emu::contact_bit(emu::contact_count);
}

}  // namespace

void ContactSwitch::set_control_port(std::uint8_t levels) {
    const std::uint8_t risen = levels & ~levels_;
    levels_ = levels;
    const auto is_high = [&](pins::Pin pin) { return (levels & pins::mask(pin)) != 0; };
    const auto follow = [&](emu::Contacts contact, pins::Pin pin) {
        closed_ = is_high(pin) ? closed_ | contact : closed_ & ~contact;
    };

    // With both clocks rising together, the latch takes the byte from before the shift.
    if ((risen & pins::mask(pins::shift_latch)) != 0) {
        addressed_ = crosspoint_at(shifted_ & 0x7F);
    }
    if ((risen & pins::mask(pins::shift_clock)) != 0) {
        shifted_ = shifted_ << 1 | (is_high(pins::data) ? 1 : 0);
    }
    if (!is_high(pins::enable)) {
        closed_ = 0;
    } else if (is_high(pins::strobe)) {
        follow(addressed_, pins::data);
    }
    follow(emu::contact_bit(emu::reset_contact), pins::reset_relay);
}

}  // namespace kitrig::bench
