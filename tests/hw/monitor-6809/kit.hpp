#pragma once

#include <sstream>
#include <string>

#include "host/model/key_script.hpp"
#include "tests/emu/board/press_key.hpp"
#include "tests/support/monitors.hpp"

namespace kitrig::test {

// The 6809 board with our monitor and random power-on RAM, just after RESET.
struct Kit {
    Kit() { type("RESET"); }

    // Returns the display after the last key.
    std::string type(const std::string& keys) {
        Display display;
        for (const KeyAction& action : parse_keys(keys, board.spec())) {
            display = press_key(board, action.name, timing);
        }
        return glyph_text(display, profile_6809()->display_words);
    }

    // Puts bytes such as "12 3F" in RAM.
    void load(std::uint16_t address, const std::string& bytes) {
        std::istringstream text(bytes);
        for (unsigned byte = 0; text >> std::hex >> byte;) {
            board.poke(address++, byte);
        }
    }

    emu::Board board{profile_6809(), our_monitor_6809(), {.power_on_seed = 1}};
    KeyTiming timing = profile_6809()->key_timing;
};

}  // namespace kitrig::test
