#pragma once

#include <string>
#include <vector>

#include "tests/tools/cpu-vectors/vector_file.hpp"

namespace kitrig::test {

// How a finished run departs from its case: the first wrong cycle, then each wrong register and
// byte. Empty for a match.
std::vector<std::string> differences(const VectorCase& expected, const RecordingBus& bus,
                                     const RegisterValues& registers);

}  // namespace kitrig::test
