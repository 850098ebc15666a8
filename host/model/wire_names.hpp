#pragma once

#include <bit>
#include <string>
#include <string_view>

#include "emu/circuit/board_spec.hpp"
#include "hw/probe/leads.hpp"

namespace kitrig::inline model {

// The probe's label for the lowest of `lines`.
inline std::string lead_name(std::uint64_t lines) {
    const int line = std::countr_zero(lines);
    if (line >= emu::first_aux_line) {
        return "AUX" + std::to_string(line - emu::first_aux_line);
    }
    return std::string(
        board_leads::sense_labels.at(std::popcount(emu::port_lines & ((1U << line) - 1))));
}

// In captures and reports the display's lines go by their nets.
inline std::string line_name(std::uint64_t lines, const emu::BoardSpec& board) {
    const int line = std::countr_zero(lines);
    return line >= emu::first_aux_line ? lead_name(lines)
                                       : board.circuit.name_of(board.circuit.probe.sensed.at(line));
}

// The name of the lowest of some spare contacts: "SPARE0".
inline std::string spare_name(emu::Contacts contacts) {
    return "SPARE" + std::to_string(std::countr_zero(contacts) - emu::first_spare_contact);
}

constexpr std::string_view key_prefix = "KEY_";

}  // namespace kitrig::inline model
