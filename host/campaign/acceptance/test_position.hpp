#pragma once

#include <functional>

#include "host/model/probe.hpp"
#include "host/model/probe_options.hpp"

namespace kitrig::acceptance {

// Throws RigError.
using OpenProbe = std::function<std::unique_ptr<Probe>(const ProbeOptions&)>;

// One probe, and so a place for one board at a time. A station may have several.
struct TestPosition {
    std::string name;  // the probe's USB serial number, which outlasts replugging
    std::string port;  // another way to name it at the start
    bool is_virtual = false;
    // The way to the board that was said to be there. It is called on the main thread.
    std::function<OpenProbe(const std::string& serial)> reach;
};

// The same probes, which are lost once they have run for `span` between them.
OpenProbe unplugged_after(Time span, OpenProbe open);

}  // namespace kitrig::acceptance
