#pragma once

#include <vector>

#include "host/checks/doctor/wiring_check.hpp"
#include "host/model/report.hpp"

namespace kitrig::doctor {

// The header pin of a wire, such as "J1 pin 4".
std::string header_pin(sim::Wire wire);

// Says what to mend, and which faults of the board would look the same.
std::vector<Check> wiring_report(const WiringResult& result, const Profile& profile);

}  // namespace kitrig::doctor
