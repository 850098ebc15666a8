#include "host/model/display_pattern.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <sstream>

#include "host/base/errors.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::inline model {
namespace {

using Shapes = std::bitset<128>;

constexpr std::string_view hex_glyphs = "0123456789AbCdEF";

Shapes shapes_read_as(std::string_view characters) {
    Shapes shapes;
    for (std::size_t segments = 0; segments < shapes.size(); ++segments) {
        shapes[segments] = characters.find(glyph_character(segments)) != std::string_view::npos;
    }
    return shapes;
}

Shapes shapes_for_character(char character) {
    switch (character) {
        case '?': return ~Shapes();
        case '#': return {};
        case '.': return shapes_read_as(hex_glyphs);
        case ' ': return shapes_read_as("_");
        case 'O': return shapes_read_as("0");
        case 'S':
        case 's': return shapes_read_as("5");
        case 'I':
        case 'i': return shapes_read_as("I1");
        case 'g':
        case 'q': return shapes_read_as("9");
        default: break;
    }
    // Each other letter has one shape, whatever its case.
    const auto letter = static_cast<unsigned char>(character);
    return shapes_read_as(std::string{static_cast<char>(std::toupper(letter)),
                                      static_cast<char>(std::tolower(letter))});
}

Shapes shapes_for_byte(const std::string& word) {
    const auto segments = parse_address(word);
    if (word != "??" && (!segments || *segments >= Shapes().size())) {
        throw InputError(in_quotes(word) + " is not a byte of segments from 00 to 7F, or ??");
    }
    return segments ? Shapes().set(*segments) : ~Shapes();
}

DisplayPattern number_at(std::size_t first, std::size_t width, std::size_t digits) {
    std::string text(std::max(digits, first + width), '?');
    text.replace(first, width, width, '.');
    return {text, text.size()};
}

}  // namespace

DisplayPattern::DisplayPattern(const std::string& text, std::size_t digits) : text_(text) {
    if (text.size() == digits) {
        for (const char character : text) {
            if (allowed_.emplace_back(shapes_for_character(character)).none()) {
                throw InputError(fmt::format(
                    "seven segments cannot show the {} of {}; for other shapes, give each digit's "
                    "segments in hex, like '3F ?? 06'",
                    in_quotes(std::string(1, character)), in_quotes(text)));
            }
        }
        return;
    }
    std::istringstream stream(text);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() != digits || text.size() < 3 * digits - 1) {
        throw InputError(
            fmt::format("{} has {} characters, and the display has {} digits; write _ for a dark "
                        "digit and ? for any",
                        in_quotes(text), text.size(), digits));
    }
    std::transform(words.begin(), words.end(), std::back_inserter(allowed_), shapes_for_byte);
}

bool DisplayPattern::fits(const Display& display) const {
    return std::equal(display.begin(), display.end(), allowed_.begin(), allowed_.end(),
                      [](std::uint8_t segments, const Shapes& shapes) { return shapes[segments]; });
}

Display DisplayPattern::nearest_to(Display display) const {
    for (std::size_t digit = 0; digit < display.size(); ++digit) {
        for (std::uint8_t shape = 0; !allowed_.at(digit).test(display[digit]); ++shape) {
            display[digit] = shape;
        }
    }
    return display;
}

std::optional<unsigned> DisplayPattern::number_in(const Display& display) const {
    if (!fits(display)) {
        return std::nullopt;
    }
    const std::string shown = glyph_text(display);
    unsigned number = 0;
    for (std::size_t digit = 0; digit < shown.size(); ++digit) {
        if (text_[digit] == '.') {
            number = number << 4 | hex_glyphs.find(shown[digit]);
        }
    }
    return number;
}

int DisplayPattern::number_width() const {
    return static_cast<int>(std::count(text_.begin(), text_.end(), '.'));
}

MemoryDisplay::MemoryDisplay(std::size_t digits)
    : address(number_at(0, address_digits, digits)),
      byte(number_at(std::max(digits, address_digits + 2) - 2, 2, digits)) {}

}  // namespace kitrig::inline model
