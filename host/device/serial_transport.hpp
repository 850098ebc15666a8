#pragma once

#include <memory>
#include <string>

#include "host/device/transport.hpp"

namespace kitrig::device {

// Opens a probe through libserialport: the one at this port, or the only one if it is empty.
// Throws RigError.
std::unique_ptr<Transport> open_serial(const std::string& port);

}  // namespace kitrig::device
