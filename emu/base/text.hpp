#pragma once

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace kitrig::emu::inline base {

inline bool equal_ignoring_case(std::string_view left, std::string_view right) {
    return std::equal(
        left.begin(), left.end(), right.begin(), right.end(),
        [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); });
}

inline std::string to_upper(std::string_view text) {
    std::string upper(text);
    for (char& character : upper) {
        character = static_cast<char>(std::toupper(static_cast<unsigned char>(character)));
    }
    return upper;
}

inline std::string hex_text(unsigned value, int digits) {
    std::string text;
    while (digits-- > 0) {
        text += "0123456789ABCDEF"[value >> (4 * digits) & 0xF];
    }
    return text;
}

// Nothing unless all of the text is a number that fits the type.
template <typename Number>
std::optional<Number> parse_whole_number(std::string_view text, int radix = 10) {
    Number number = 0;
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number, radix);
    return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(number) : std::nullopt;
}

}  // namespace kitrig::emu::inline base
