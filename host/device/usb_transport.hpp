#pragma once

#include <memory>
#include <string>

#include "host/device/transport.hpp"

namespace kitrig::device {

// Opens a probe through libusb: the one with this serial number, or the only one if it is empty.
// Throws RigError.
std::unique_ptr<Transport> open_usb(const std::string& serial);

}  // namespace kitrig::device
