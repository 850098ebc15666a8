#pragma once

#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// The report as a person reads it in a terminal or a log. The verdict is on the last line.
std::string text_report(const Report& report, bool with_colour);

// Why one check did not pass: its cause, its divergence and, if it decided the report, the
// suspects.
std::string failure_text(const Report& report, const Check& check);

}  // namespace kitrig::reports
