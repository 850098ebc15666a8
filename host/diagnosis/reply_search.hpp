#pragma once

#include "host/checks/replay/link_judge.hpp"

namespace kitrig::diagnosis {

// The faults with which the reference sends what a recorded board did, likeliest first.
std::vector<Suspect> diagnose(const replay::WrongExchange& wrong, const Profile& profile);

}  // namespace kitrig::diagnosis
