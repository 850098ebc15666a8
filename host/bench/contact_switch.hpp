#pragma once

#include <cstdint>

#include "emu/base/signals.hpp"

namespace kitrig::bench {

// The 74HC595, the MT8816 that it addresses, and the drive of the RESET relay, wired as in
// hw/probe/pins.hpp.
class ContactSwitch {
public:
    // The levels of the port that has the control pins.
    void set_control_port(std::uint8_t levels);

    // A closed crosspoint that is no contact shows as bit emu::contact_count.
    emu::Contacts closed() const { return closed_; }

private:
    std::uint8_t levels_ = 0;
    std::uint8_t shifted_ = 0;
    emu::Contacts addressed_ = emu::contact_bit(0);
    emu::Contacts closed_ = 0;
};

}  // namespace kitrig::bench
