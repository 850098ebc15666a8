#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/model/report.hpp"

namespace kitrig::reports {

constexpr const char* virtual_board_notice = "The board was virtual: no hardware was tested.";

// Valid UTF-8 with no control character but tab and newline: any other byte is spelled \x1B.
std::string visible_text(std::string_view text);

// "2.01 MHz"
std::string value_text(const Measurement& measurement);
// "limits 1 to 2", "at least 1", "at most 2", or nothing.
std::string limits_text(const Measurement& measurement);
// "clock 2.01 MHz (limits 1.96 to 2.04)"
std::string measurement_text(const Measurement& measurement);

// "step 3, key 8, at 1.250000 s"
std::string divergence_place(const Divergence& divergence);

// What was run on what, and then the report's own facts. Empty values are left out.
std::vector<Fact> all_facts(const Report& report);

}  // namespace kitrig::reports
