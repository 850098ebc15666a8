#pragma once

#include <array>
#include <string>

#include "host/model/display.hpp"

namespace kitrig::reports {

// Seven-segment digits in three rows of ASCII.
std::array<std::string, 3> draw_digits(const Display& display);

// A row for beneath a drawing, which marks the digits that differ. Empty if none does.
std::string mark_differing_digits(const Display& expected, const Display& observed);

}  // namespace kitrig::reports
