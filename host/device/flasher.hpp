#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/device/discovery.hpp"

namespace kitrig::device {

// An Arduino Micro with another program than the probe's, or in its bootloader.
bool is_plain_micro(const AttachedProbe& device);

// Programs an Arduino Micro with the built-in firmware, through its Caterina bootloader.
struct Flasher {
    std::string avrdude = "avrdude";
    Time patience = std::chrono::seconds(10);  // for the device to come back, each time
    std::function<std::vector<AttachedProbe>()> list_devices = list_usb_devices;
    std::function<void(const std::string&)> tell = [](const std::string&) {};

    // The probe or Micro at a port. Any other device is refused. Throws RigError.
    AttachedProbe device_at(const std::string& port) const;

    // The one probe. A Micro with somebody's own program is never chosen unasked. Throws RigError.
    AttachedProbe only_probe() const;

    // Returns the device once it is back as a probe. Throws RigError.
    AttachedProbe flash(const AttachedProbe& device) const;
};

}  // namespace kitrig::device
