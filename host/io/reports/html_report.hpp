#pragma once

#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// One page that needs no other file.
std::string html_report(const Report& report);

}  // namespace kitrig::reports
