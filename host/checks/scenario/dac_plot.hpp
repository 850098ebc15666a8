#pragma once

#include <string>

#include "host/checks/scenario/lab_log.hpp"

namespace kitrig::scenario {

// An SVG of the DAC's voltage, from just before its first change to the end of the run.
std::string dac_plot(const LabLog::Channel& dac, bool is_virtual);

}  // namespace kitrig::scenario
