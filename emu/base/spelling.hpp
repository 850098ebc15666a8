#pragma once

#include <algorithm>
#include <cctype>
#include <string_view>

namespace kitrig::emu::inline base {

inline bool equal_ignoring_case(std::string_view left, std::string_view right) {
    return std::equal(
        left.begin(), left.end(), right.begin(), right.end(),
        [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); });
}

}  // namespace kitrig::emu::inline base
