#pragma once

#include "host/model/reference.hpp"

namespace kitrig::benchmark {

// Each prints lines of a name and a number.
void print_emulator_speed(const Reference& reference);
void print_key_rate(const Reference& reference);

}  // namespace kitrig::benchmark
