#pragma once

#include <optional>
#include <string>

#include "host/model/reference.hpp"
#include "host/model/sample.hpp"

namespace kitrig::replay {

// Says so if edges that are known only to `jitter` could not pass even a flawless scan of this
// PROM. Whatever else seems to be wrong with such a capture may be the sampling's doing.
std::optional<std::string> slow_sampling_cause(const Reference& reference, Time jitter);

}  // namespace kitrig::replay
