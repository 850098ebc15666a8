#include "host/model/display.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kitrig::inline model {
namespace {

struct Glyph {
    std::uint8_t segments;
    char character;
};

constexpr auto glyphs = std::to_array<Glyph>({
    {0x3F, '0'}, {0x06, '1'}, {0x5B, '2'}, {0x4F, '3'}, {0x66, '4'}, {0x6D, '5'},
    {0x7D, '6'}, {0x07, '7'}, {0x7F, '8'}, {0x6F, '9'}, {0x67, '9'}, {0x77, 'A'},
    {0x7C, 'b'}, {0x39, 'C'}, {0x5E, 'd'}, {0x79, 'E'}, {0x71, 'F'}, {0x76, 'H'},
    {0x30, 'I'}, {0x38, 'L'}, {0x5C, 'o'}, {0x73, 'P'}, {0x50, 'r'}, {0x3E, 'U'},
    {0x6E, 'Y'}, {0x00, '_'}, {0x40, '-'}, {0x46, '>'}, {0x53, '?'},
});

bool fits_letter(char shown, char letter) {
    return letter == '.' || letter == shown || (letter == 'S' && shown == '5') ||
           (letter == 'I' && shown == '1');
}

}  // namespace

char glyph_character(std::uint8_t segments) {
    const auto* glyph = std::ranges::find(glyphs, segments, &Glyph::segments);
    return glyph == glyphs.end() ? '#' : glyph->character;
}

std::string segments_text(const Display& display) {
    return fmt::format("{:02X}", fmt::join(display, " "));
}

std::string glyph_text(const Display& display, std::span<const std::string> words) {
    std::string text(display.size(), ' ');
    std::transform(display.begin(), display.end(), text.begin(), glyph_character);
    for (const std::string& word : words) {
        if (std::equal(text.begin(), text.end(), word.begin(), word.end(), fits_letter)) {
            std::transform(text.begin(), text.end(), word.begin(), text.begin(),
                           [](char shown, char letter) { return letter == '.' ? shown : letter; });
        }
    }
    return text;
}

}  // namespace kitrig::inline model
