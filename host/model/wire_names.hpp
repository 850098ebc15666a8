#pragma once

#include <bit>
#include <string>
#include <string_view>

#include "emu/base/signals.hpp"

namespace kitrig::inline model {

// The name of the lowest of `lines`: "PA0", "PB7", "AUX3".
inline std::string line_name(std::uint64_t lines) {
    const int line = std::countr_zero(lines);
    const char* port = line < emu::first_port_b_line ? "PA"
                       : line < emu::first_aux_line  ? "PB"
                                                     : "AUX";
    return port + std::to_string(line % 8);
}

// The name of the lowest of some spare contacts: "SPARE0".
inline std::string spare_name(emu::Contacts contacts) {
    return "SPARE" + std::to_string(std::countr_zero(contacts) - emu::first_spare_contact);
}

constexpr std::string_view key_prefix = "KEY_";

}  // namespace kitrig::inline model
