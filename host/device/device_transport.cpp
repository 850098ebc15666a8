#include "host/device/device_transport.hpp"

#include <algorithm>
#include <limits>

namespace kitrig::device {

DeviceTransport::DeviceTransport(const AttachedProbe& probe, std::string name)
    : lock_(probe), name_(std::move(name)) {}

Time DeviceTransport::now() const {
    return std::chrono::steady_clock::now().time_since_epoch();
}

std::size_t DeviceTransport::read(std::span<std::uint8_t> buffer, Time timeout) {
    return inbox_.take(buffer, timeout);
}

std::string DeviceTransport::lost_message(std::string_view cause) const {
    return "lost the probe at " + name_ + " (" + std::string(cause) +
           "). Check its USB cable, plug it in again and repeat the run.";
}

std::string DeviceTransport::no_permission_message(std::string_view device_file) const {
    return "no permission to open " + std::string(device_file) + " for the probe at " + name_ +
           ". Copy hw/probe/70-kitrig.rules to /etc/udev/rules.d/, run 'sudo udevadm control "
           "--reload' and plug the probe in again. Over ssh you must also be in the group dialout.";
}

unsigned DeviceTransport::bounded_milliseconds(Time timeout) {
    const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(timeout).count();
    return static_cast<unsigned>(
        std::clamp<std::int64_t>(milliseconds, 1, std::numeric_limits<int>::max()));
}

}  // namespace kitrig::device
