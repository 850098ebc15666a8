#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emu/circuit/board_spec.hpp"
#include "host/model/sample.hpp"

namespace kitrig::inline model {

// A press of one key or, with no contact, a wait or the setting of switches.
struct KeyAction {
    std::string name;
    std::optional<emu::Contact> contact;
    Time wait{0};
    emu::Contacts switched = 0;
    emu::Contacts left_closed = 0;  // of those
};

// The key with this name or alias, in any case, or null. RESET names the reset key of every board.
const emu::Key* find_key(std::string_view name, const emu::BoardSpec& profile);

// Puts four hex digits in place of the word ADDRESS.
std::string with_address(std::string keys, std::uint16_t address);

// Reads keys such as "RESET E000 M $FC +2.5s", and the profile's controls: "INT SW=A5". Throws
// InputError.
std::vector<KeyAction> parse_keys(std::string_view text, const emu::BoardSpec& profile);

}  // namespace kitrig::inline model
