#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace kitrig::inline base {

std::string to_upper(std::string_view text);

// Without the spaces, no-break spaces, tabs and line ends around it.
std::string_view trim(std::string_view text);

// Nothing unless all of the text is a number that fits the type.
template <typename Number>
std::optional<Number> parse_whole_number(std::string_view text, int radix = 10) {
    Number number = 0;
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number, radix);
    return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(number) : std::nullopt;
}

}  // namespace kitrig::inline base
