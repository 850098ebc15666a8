#pragma once

#include <array>
#include <string>
#include <string_view>

#include "emu/base/signals.hpp"

namespace kitrig::sim {

// A wire from the probe to the board: the sensed lines, drive lines, return lines, RESET and 5 V.
using Wire = int;
constexpr Wire first_scan_wire = 7;
constexpr Wire first_drive_wire = 15;
constexpr Wire first_return_wire = first_drive_wire + emu::matrix_drive_lines;
constexpr Wire reset_wire = first_return_wire + emu::matrix_return_lines;
constexpr Wire power_wire = reset_wire + 1;
constexpr int wire_count = power_wire + 1;

std::string wire_name(Wire wire);

constexpr bool is_sense_wire(Wire wire) {
    return wire < first_drive_wire;
}

// Two sense wires, or two wires of the key matrix.
constexpr bool can_swap(Wire one, Wire other) {
    return one != other && one < reset_wire && other < reset_wire &&
           is_sense_wire(one) == is_sense_wire(other);
}

// The bit of emu::Lines that a sense wire feeds.
constexpr int sensed_line(Wire wire) {
    return wire < first_scan_wire ? wire : wire - first_scan_wire + emu::first_scan_line;
}

// Where on the board each wire ends. A place is numbered like the wire that belongs there.
class Harness {
public:
    static constexpr Wire nowhere = -1;

    Harness();

    Wire end_of(Wire wire) const { return ends_[wire]; }
    bool is_missing(Wire wire) const { return ends_[wire] == nowhere; }

    void remove(Wire wire);
    void exchange(Wire one, Wire other);
    // Applies "missing:RET2" or "swap:DRV0,DRV1". Throws std::invalid_argument.
    void miswire(std::string_view id);

    // What the probe reads of the board's lines. Its pull-ups make a missing wire read high.
    emu::Lines sensed(emu::Lines board) const { return is_straight_ ? board : rerouted(board); }
    // What the probe's closed contacts close on the board.
    emu::Contacts reached(emu::Contacts probe) const;

    bool operator==(const Harness& other) const { return ends_ == other.ends_; }

private:
    emu::Lines rerouted(emu::Lines board) const;

    std::array<Wire, wire_count> ends_{};
    bool is_straight_ = true;
};

}  // namespace kitrig::sim
