#pragma once

#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// docs/formats.md defines the fields.
std::string json_report(const Report& report);

}  // namespace kitrig::reports
