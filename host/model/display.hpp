#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace kitrig::inline model {

// One byte a digit, left to right. Bit 0 is segment a, bit 6 is g, and 1 is lit.
using Display = std::vector<std::uint8_t>;

// "3F 06 00 ..."
std::string segments_text(const Display& display);

// '_' is dark and '#' is no known glyph.
char glyph_character(std::uint8_t segments);

// One character a digit. S looks like 5 and I like 1, so they are written as digits unless the
// display fits one of `words`, where '.' is any digit: "....SP".
std::string glyph_text(const Display& display, std::span<const std::string> words = {});

}  // namespace kitrig::inline model
