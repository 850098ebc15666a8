#include "host/device/flasher.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <thread>

#include "host/base/errors.hpp"
#include "host/device/avrdude.hpp"
#include "host/device/probe_lock.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::device {
namespace {

constexpr const char* by_hand =
    "Press the Micro's reset button, and run kitrig flash --port PORT within 8 seconds.";

// Arduino has had two vendor ids.
bool has_arduino_id(const AttachedProbe& device, const std::string& product_id) {
    return device.usb_id == "2341:" + product_id || device.usb_id == "2a03:" + product_id;
}

bool is_in_bootloader(const AttachedProbe& device) {
    return has_arduino_id(device, "0037");
}

bool is_probe(const AttachedProbe& device) {
    return device.product == protocol::usb_product;
}

RigError port_error(const std::string& port, int cause) {
    return RigError("cannot open " + port + ": " + std::strerror(cause) +
                    (cause == EACCES ? ". Install hw/probe/70-kitrig.rules, or join the group "
                                       "dialout and log in again."
                                     : ". Close any program that uses it, and plug it in again."));
}

// Dropping DTR at 1200 baud asks an Arduino for its bootloader.
void touch_at_1200_baud(const std::string& port) {
    const int file = open(port.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        throw port_error(port, errno);
    }
    termios settings{};
    tcgetattr(file, &settings);
    cfmakeraw(&settings);
    cfsetspeed(&settings, B1200);
    settings.c_cflag |= HUPCL;  // so closing drops DTR even where the ioctl is refused
    const int cause = tcsetattr(file, TCSANOW, &settings) == 0 ? 0 : errno;
    const int dtr = TIOCM_DTR;
    ioctl(file, TIOCMBIC, &dtr);
    close(file);
    if (cause != 0) {
        throw port_error(port, cause);
    }
}

// The port's name may change, so the device is followed by the socket that it is plugged into.
// udev grants access a moment after the port appears; at the deadline it is returned without.
std::optional<AttachedProbe> await_device(const Flasher& flasher, const AttachedProbe& device,
                                          bool (*is_wanted)(const AttachedProbe&)) {
    const auto deadline = std::chrono::steady_clock::now() + flasher.patience;
    std::optional<AttachedProbe> found;
    do {
        for (const AttachedProbe& now : flasher.list_devices()) {
            if (now.sysfs_folder == device.sysfs_folder && is_wanted(now) && !now.port.empty()) {
                found = now;
            }
        }
        if (found && access(found->port.c_str(), R_OK | W_OK) == 0) {
            break;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    } while (std::chrono::steady_clock::now() < deadline);
    return found;
}

}  // namespace

bool is_plain_micro(const AttachedProbe& device) {
    return is_in_bootloader(device) || has_arduino_id(device, "8037");
}

AttachedProbe Flasher::device_at(const std::string& port) const {
    std::error_code ignored;
    const std::string real_port = std::filesystem::canonical(port, ignored);
    for (const AttachedProbe& device : list_devices()) {
        const bool is_it =
            !device.port.empty() && (device.port == port || device.port == real_port);
        if (is_it && (is_probe(device) || is_plain_micro(device))) {
            return device;
        }
    }
    throw RigError(port +
                   " is not the port of a probe or of an Arduino Micro, and nothing was sent to "
                   "it. kitrig probes lists those.");
}

AttachedProbe Flasher::only_probe() const {
    std::vector<AttachedProbe> probes;
    std::string choices;
    for (const AttachedProbe& device : list_devices()) {
        if (is_probe(device)) {
            probes.push_back(device);
        }
        if ((is_probe(device) || is_plain_micro(device)) && !device.port.empty()) {
            choices += (choices.empty() ? "--port " : " or --port ") + device.port;
        }
    }
    if (probes.size() == 1) {
        return probes.front();
    }
    if (!probes.empty()) {
        throw RigError("there are several probes: choose one with " + choices);
    }
    throw RigError(choices.empty()
                       ? "no probe or Arduino Micro found. Check that it is plugged in with a data "
                         "cable; if it is, press its reset button and run this again at once."
                       : "no probe found. To replace the program in an Arduino Micro, give " +
                             choices);
}

AttachedProbe Flasher::flash(const AttachedProbe& device) const {
    const Avrdude programmer(avrdude);
    if (!is_in_bootloader(device)) {
        const ProbeLock lock(device);
        if (device.port.empty()) {
            throw RigError("the device has no serial port. Plug it in again.");
        }
        tell("Starting the bootloader at " + device.port);
        touch_at_1200_baud(device.port);
    }
    const auto bootloader = await_device(*this, device, is_in_bootloader);
    if (!bootloader) {
        throw RigError(std::string("the bootloader did not appear, and nothing was written. ") +
                       by_hand);
    }
    if (access(bootloader->port.c_str(), R_OK | W_OK) != 0) {
        throw port_error(bootloader->port, errno);
    }
    tell("Writing the firmware through " + bootloader->port);
    try {
        programmer.write_firmware(bootloader->port);
    } catch (const RigError& error) {
        throw RigError(std::string(error.what()) + "\nThe bootloader is unharmed. " + by_hand);
    }
    const auto probe = await_device(*this, device, is_probe);
    if (!probe) {
        throw RigError(
            "the firmware was written and verified, but no probe appeared. Plug it in again and "
            "run kitrig probes.");
    }
    return *probe;
}

}  // namespace kitrig::device
