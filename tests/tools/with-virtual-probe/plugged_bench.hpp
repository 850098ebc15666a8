#pragma once

#include <memory>
#include <optional>

#include "tests/tools/with-virtual-probe/device_entries.hpp"
#include "tests/tools/with-virtual-probe/pacer.hpp"
#include "tests/tools/with-virtual-probe/tty_file.hpp"
#include "tests/tools/with-virtual-probe/usbfs_file.hpp"

namespace kitrig {

// In simulated time from the moment when the probe is first opened.
struct Mishaps {
    std::optional<Time> ready_after;
    std::optional<Time> unplug_after;
    std::optional<Time> freeze_after;
};

// A virtual bench that appears in a testbed as a USB device and as /dev/ttyACM`number`.
class PluggedBench {
public:
    PluggedBench(Testbed& testbed, int number, std::unique_ptr<bench::SimulatedChip> device,
                 const Mishaps& mishaps, Time patience);

    // Simulates a short slice of time if one is due, and tells whether it was.
    bool step();

private:
    Traffic poll_clients();
    bool is_due(const std::optional<Time>& mishap) const;
    void unplug();

    Testbed& testbed_;
    std::unique_ptr<bench::SimulatedChip> device_;
    DeviceEntries entries_;
    std::shared_ptr<UsbfsFile> usbfs_;
    std::shared_ptr<TtyFile> tty_;
    Mishaps mishaps_;
    Pacer pacer_;
    Time now_{0};  // goes on while the device is frozen
    std::optional<Time> first_opened_;
    bool is_unplugged_ = false;
};

}  // namespace kitrig
