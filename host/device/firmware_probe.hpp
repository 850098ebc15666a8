#pragma once

#include <memory>

#include "host/device/transport.hpp"
#include "host/model/probe.hpp"
#include "host/model/probe_options.hpp"

namespace kitrig::device {

// Shakes hands with the firmware behind `transport` and starts it sampling. Throws RigError.
std::unique_ptr<Probe> connect_probe(std::unique_ptr<Transport> transport,
                                     const ProbeOptions& options = {});

}  // namespace kitrig::device
