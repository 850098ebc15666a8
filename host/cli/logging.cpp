#include "host/cli/logging.hpp"

#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

namespace kitrig::cli {

void start_logging(bool is_verbose) {
    spdlog::set_default_logger(std::make_shared<spdlog::logger>(
        "kitrig", std::make_shared<spdlog::sinks::stderr_sink_mt>()));
    spdlog::set_pattern(is_verbose ? "%T.%e %l: %v" : "%l: %v");
    spdlog::set_level(is_verbose ? spdlog::level::debug : spdlog::level::warn);
}

}  // namespace kitrig::cli
