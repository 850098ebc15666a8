#pragma once

#include <string>
#include <vector>

#include "host/checks/regress/board_layout.hpp"

namespace kitrig::regress {

// The key scripts of a file of scenarios. Throws InputError.
std::vector<std::string> read_scenarios(const std::string& path, const Profile& profile);

// Those of the regress.yaml beside the profile `board` or built in under its name; the profile's
// exercises; and small programs, typed and launched in each way that it gives. Throws InputError.
std::vector<std::string> board_scenarios(const BoardLayout& layout, const std::string& board);

}  // namespace kitrig::regress
