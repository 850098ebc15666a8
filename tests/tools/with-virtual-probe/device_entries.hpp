#pragma once

#include <string>

#include "host/bench/simulated_chip.hpp"

namespace kitrig {

// Where one probe appears in /sys and /dev.
struct DeviceEntries {
    std::string usb_folder;
    std::string usb_file;
    std::string tty_parent_folder;
    std::string tty_file;
    std::string tty_link;     // in /dev/serial/by-id
    std::string description;  // of them all, for Testbed::add
};

// Reads the device's own descriptors, as Linux does for the probe that becomes ttyACM`number`.
DeviceEntries enumerate_device(bench::SimulatedChip& device, int number);

}  // namespace kitrig
