#pragma once

#include <functional>
#include <memory>
#include <string>

#include "host/device/transport.hpp"

namespace kitrig {

struct WrapperRun {
    int wait_status = 0;
    std::string output;  // standard output and error
};

// Runs with-virtual-probe with these shell words. Its boards count up on PA0-PA6 without end.
WrapperRun run_wrapper(const std::string& arguments);

// Starts the current test case again under with-virtual-probe, and runs `body` there.
void under_wrapper(const std::string& options, const std::function<void()>& body);

// The same, once for each transport. `open` opens the only probe.
using OpenTransport = std::function<std::unique_ptr<device::Transport>()>;
void with_each_transport(const std::string& options,
                         const std::function<void(const OpenTransport& open)>& body);

}  // namespace kitrig
