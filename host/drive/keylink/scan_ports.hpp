#pragma once

#include <optional>

#include "emu/circuit/board_spec.hpp"

namespace kitrig::keylink {

// How a program works the display and the keypad, as far as the circuit says. The rig's programs
// need a port for each of the probe's two groups of lines, the second of which also drives the
// matrix and its multiplexer; that multiplexer's output on the top bit of a port; and an input
// that latches "any key".
struct ScanPorts {
    std::uint16_t segment_port = 0xFFFF;
    std::uint16_t scan_port = 0xFFFF;
    std::uint8_t dark = 0;   // on the segment port
    std::uint8_t quiet = 0;  // on the scan port: no drive line is selected
    emu::PartPin sense;
    bool is_pressed_high = false;
    emu::PartPin any_key;
    // For each crosspoint, the value of the scan port that reads it.
    std::array<std::uint8_t, emu::reset_contact> reading{};
    emu::Lines select_lines = 0;  // of the multiplexer
};

// It points into `board`.
std::optional<ScanPorts> find_scan_ports(const emu::BoardSpec& board);

}  // namespace kitrig::keylink
