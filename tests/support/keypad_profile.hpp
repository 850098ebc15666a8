#pragma once

#include <string>

#include "host/model/profile.hpp"

namespace kitrig::test {

// A board of which only the keys, the sensed nets and the PROM's size are known. Its key FC is
// spelled like a byte.
inline Profile keypad_profile() {
    Profile profile;
    profile.name = "toy";
    profile.monitor_rom = {0xF800, 2048};
    for (int digit = 0; digit < 16; ++digit) {
        profile.keys.push_back({std::string(1, "0123456789ABCDEF"[digit]), {}, digit});
    }
    for (int line = 0; line < emu::first_aux_line; ++line) {
        profile.circuit.probe.sensed.at(line) = line;
        profile.circuit.net_names.push_back((line < 8 ? "PA" : "PB") + std::to_string(line % 8));
    }
    profile.keys.push_back({"MOVE", {}, 16});
    profile.keys.push_back({"FC", {}, 17});
    profile.keys.push_back({"TB", {"T/B"}, 18});
    profile.keys.push_back({"RS", {}, emu::reset_contact});
    return profile;
}

}  // namespace kitrig::test
