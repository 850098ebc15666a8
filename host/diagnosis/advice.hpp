#pragma once

#include "emu/circuit/fault.hpp"
#include "host/model/report.hpp"

namespace kitrig::diagnosis {

// The fault's id, its part or net, and what to measure next. The evidence is left empty.
Suspect suspect_for(const emu::Fault& fault, const Profile& profile);

}  // namespace kitrig::diagnosis
