#pragma once

#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// One test case a check. docs/reports.md gives the layout.
std::string junit_report(const Report& report);

}  // namespace kitrig::reports
