#pragma once

#include <string>

#include "host/model/reference.hpp"

namespace kitrig::test {

// Twenty-five random commands, digits and addresses, as `kitrig keys` takes them. Half of all such
// sessions soon start a program that was never written, and so end with no verdict. Only every
// fourth seed may do that; the others draw again.
std::string generate_key_session(const Reference& reference, std::uint64_t seed);

}  // namespace kitrig::test
