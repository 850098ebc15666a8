#pragma once

#include <functional>
#include <memory>

#include "host/model/probe.hpp"

namespace kitrig::acceptance {

// Throws RigError.
using OpenProbe = std::function<std::unique_ptr<Probe>()>;

// One probe, and so a place for one board at a time. A station may have several.
struct TestPosition {
    std::string name;  // the probe's USB serial number, which outlasts replugging
    std::string port;  // another way to name it at the start
    bool is_virtual = false;
    // The way to the board that was said to be there. It is called on the main thread.
    std::function<OpenProbe(const std::string& serial)> reach;
};

}  // namespace kitrig::acceptance
