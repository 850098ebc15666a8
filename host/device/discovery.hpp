#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/device/transport.hpp"

namespace kitrig::device {

struct AttachedProbe {
    std::string serial;
    std::string port;  // such as /dev/ttyACM0; empty while the kernel's driver is detached
    int usb_bus = 0;
    int usb_address = 0;
    std::string sysfs_folder;
    std::string product{};
    std::string usb_id{};  // such as 1209:0001
};

// Every USB device, whether a probe or not.
std::vector<AttachedProbe> list_usb_devices();

// Every attached probe, in order of serial number. Opens none of them and needs no permission.
std::vector<AttachedProbe> list_probes();

// The probe with this serial number, or the only one if `serial` is empty. Throws RigError.
AttachedProbe find_probe(const std::string& serial);

// The probe behind a serial port or a link to one. Throws RigError.
AttachedProbe find_probe_at_port(const std::string& port);

// By its serial port if that may be opened, otherwise through libusb. Throws RigError.
std::unique_ptr<Transport> open_attached(const AttachedProbe& probe);

}  // namespace kitrig::device
