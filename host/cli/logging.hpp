#pragma once

namespace kitrig::cli {

// Sends spdlog's output to standard error: warnings only, unless verbose.
void start_logging(bool is_verbose);

}  // namespace kitrig::cli
