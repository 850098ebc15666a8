#pragma once

#include <string_view>

#include "emu/base/text.hpp"

namespace kitrig::inline base {

using emu::parse_whole_number;
using emu::to_upper;

// Without the spaces, no-break spaces, tabs and line ends around it.
std::string_view trim(std::string_view text);

}  // namespace kitrig::inline base
