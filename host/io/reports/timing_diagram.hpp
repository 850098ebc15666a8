#pragma once

#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// An HTML figure of the expected and observed lines, which report.js makes zoomable. Empty if the
// divergence holds no lines.
std::string timing_diagram(const Divergence& divergence, const Report& report);

}  // namespace kitrig::reports
