#pragma once

#include <string>

#include "emu/board/profile.hpp"

namespace kitrig::test {

// Twenty-five random commands, digits and addresses, as `kitrig keys` takes them.
std::string generate_key_session(const emu::Profile& profile, std::uint64_t seed);

}  // namespace kitrig::test
