#include "tests/tools/with-virtual-probe/device_entries.hpp"

#include <fmt/format.h>
#include <linux/usb/ch9.h>

#include <algorithm>
#include <cstring>

#include "host/base/errors.hpp"

namespace kitrig {
namespace {

constexpr const char* entries_template = R"(P: {path}
N: {node}
E: SUBSYSTEM=usb
E: DEVTYPE=usb_device
E: DEVNAME=/dev/{node}
E: BUSNUM=001
E: DEVNUM={address:03}
A: busnum=1\n
A: devnum={address}\n
A: speed=12\n
A: bConfigurationValue=1\n
A: idVendor={vendor:04x}\n
A: idProduct={product_id:04x}\n
A: manufacturer={manufacturer}\n
A: product={product}\n
A: serial={serial}\n
H: descriptors={device:02X}{configuration:02X}

P: {path}/{interface}
E: SUBSYSTEM=usb
E: DEVTYPE=usb_interface

P: {path}/{interface}/tty/ttyACM{number}
N: ttyACM{number}
E: SUBSYSTEM=tty
E: DEVNAME=/dev/ttyACM{number}
A: dev=166:{number}\n
L: device=../../../{interface}
)";

std::vector<std::uint8_t> read_descriptor(bench::SimulatedChip& device, int type, int index = 0) {
    constexpr std::uint16_t us_english = 0x0409;
    const auto reply =
        device.control({.request_type = USB_DIR_IN,
                        .request = USB_REQ_GET_DESCRIPTOR,
                        .value = static_cast<std::uint16_t>(type << 8 | index),
                        .index = type == USB_DT_STRING ? us_english : std::uint16_t{0},
                        .length = 255},
                       {});
    if (!reply) {
        throw RigError(fmt::format("the firmware refused descriptor {} of type {}", index, type));
    }
    return *reply;
}

std::string read_ascii_string(bench::SimulatedChip& device, int index) {
    std::string text;
    if (index != 0) {
        const auto utf16 = read_descriptor(device, USB_DT_STRING, index);
        for (std::size_t at = 2; at < utf16.size(); at += 2) {
            text += static_cast<char>(utf16[at]);
        }
    }
    return text;
}

}  // namespace

DeviceEntries enumerate_device(bench::SimulatedChip& device, int number) {
    const auto device_bytes = read_descriptor(device, USB_DT_DEVICE);
    const auto configuration = read_descriptor(device, USB_DT_CONFIG);
    usb_device_descriptor fields{};
    std::memcpy(&fields, device_bytes.data(), std::min(sizeof fields, device_bytes.size()));
    const std::string product = read_ascii_string(device, fields.iProduct);
    // Every simulated chip gives the same serial number.
    const std::string serial = read_ascii_string(device, fields.iSerialNumber) +
                               (number > 0 ? std::to_string(number) : "");

    const int address = number + 2;
    const std::string path = fmt::format("/devices/pci0/usb1/1-{}", number + 1);
    const std::string interface = fmt::format("1-{}:1.0", number + 1);
    const std::string node = fmt::format("bus/usb/001/{:03}", address);
    std::string link = fmt::format("/dev/serial/by-id/usb-{}_{}-if00", product, serial);
    std::replace(link.begin(), link.end(), ' ', '_');

    using fmt::arg;
    return {.usb_folder = "/sys" + path,
            .usb_file = "/dev/" + node,
            .tty_parent_folder = fmt::format("/sys{}/{}/tty", path, interface),
            .tty_file = fmt::format("/dev/ttyACM{}", number),
            .tty_link = link,
            .description =
                fmt::format(fmt::runtime(entries_template), arg("path", path), arg("node", node),
                            arg("address", address), arg("vendor", le16toh(fields.idVendor)),
                            arg("product_id", le16toh(fields.idProduct)),
                            arg("manufacturer", read_ascii_string(device, fields.iManufacturer)),
                            arg("product", product), arg("serial", serial),
                            arg("device", fmt::join(device_bytes, "")),
                            arg("configuration", fmt::join(configuration, "")),
                            arg("interface", interface), arg("number", number))};
}

}  // namespace kitrig
