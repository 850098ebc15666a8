#include "host/device/discovery.hpp"

#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/device/serial_transport.hpp"
#include "host/device/usb_transport.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::device {
namespace {

using std::filesystem::path;

// Empty for a folder that is missing, as on a machine without USB, or that has just vanished.
std::vector<path> entries_of(const path& folder) {
    std::vector<path> entries;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        entries.push_back(entry->path());
    }
    return entries;
}

std::string sysfs_text(const path& file) {
    std::ifstream in(file);
    std::string line;
    std::getline(in, line);
    return line;
}

int sysfs_number(const path& file) {
    return parse_whole_number<int>(sysfs_text(file)).value_or(0);
}

std::string port_of(const path& device) {
    for (const path& interface : entries_of(device)) {
        if (const auto ports = entries_of(interface / "tty"); !ports.empty()) {
            return "/dev" / ports.front().filename();
        }
    }
    return {};
}

std::string describe_attached(const std::vector<AttachedProbe>& probes) {
    if (probes.empty()) {
        return "No probe is attached: check the USB cable, or use --probe virtual to try a "
               "simulated one.";
    }
    std::string text;
    for (const AttachedProbe& probe : probes) {
        text += (text.empty() ? "Attached: usb:" : ", usb:") + probe.serial;
        text += probe.port.empty() ? " (no serial port: another program may be using it)"
                                   : " (serial:" + probe.port + ")";
    }
    return text + ".";
}

}  // namespace

std::vector<AttachedProbe> list_usb_devices() {
    std::vector<AttachedProbe> devices;
    for (const path& device : entries_of("/sys/bus/usb/devices")) {
        devices.push_back(
            {.serial = sysfs_text(device / "serial"),
             .port = port_of(device),
             .usb_bus = sysfs_number(device / "busnum"),
             .usb_address = sysfs_number(device / "devnum"),
             .sysfs_folder = device,
             .product = sysfs_text(device / "product"),
             .usb_id = sysfs_text(device / "idVendor") + ":" + sysfs_text(device / "idProduct")});
    }
    return devices;
}

std::vector<AttachedProbe> list_probes() {
    std::vector<AttachedProbe> probes = list_usb_devices();
    // Not by USB id: the default one is shared by everybody's prototypes, and can be changed.
    std::erase_if(probes,
                  [](const auto& device) { return device.product != protocol::usb_product; });
    std::ranges::sort(probes, {}, &AttachedProbe::serial);
    return probes;
}

AttachedProbe find_probe(const std::string& serial) {
    const auto probes = list_probes();
    std::vector<AttachedProbe> matches;
    std::copy_if(probes.begin(), probes.end(), std::back_inserter(matches), [&](const auto& probe) {
        return serial.empty() || strcasecmp(probe.serial.c_str(), serial.c_str()) == 0;
    });
    if (matches.size() == 1) {
        return matches.front();
    }
    if (!matches.empty()) {
        throw RigError(
            "there are several probes: choose one with --probe usb:SERIAL or --probe "
            "serial:PORT. " +
            describe_attached(matches));
    }
    if (serial.empty()) {
        throw RigError(
            "no probe found. Check that it is plugged in with a data cable and holds kitrig's "
            "firmware, or use --probe virtual to try a simulated one.");
    }
    throw RigError("no probe has the serial number " + serial + ". " + describe_attached(probes));
}

AttachedProbe find_probe_at_port(const std::string& port) {
    const auto probes = list_probes();
    struct stat wanted {};
    if (stat(port.c_str(), &wanted) != 0) {
        const std::string cause = std::strerror(errno);
        throw RigError("cannot open " + port + ": " + cause + ". " + describe_attached(probes));
    }
    for (const AttachedProbe& probe : probes) {
        struct stat its {};
        if (stat(probe.port.c_str(), &its) == 0 && its.st_dev == wanted.st_dev &&
            its.st_ino == wanted.st_ino) {
            return probe;
        }
    }
    throw RigError(port + " is not a probe's serial port. " + describe_attached(probes));
}

std::unique_ptr<Transport> open_attached(const AttachedProbe& probe) {
    // The port comes first because it leaves the kernel's driver in place.
    if (access(probe.port.c_str(), R_OK | W_OK) == 0) {
        return open_serial(probe.port);
    }
    return open_usb(probe.serial);
}

}  // namespace kitrig::device
