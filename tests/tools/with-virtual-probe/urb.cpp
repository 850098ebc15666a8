#include "tests/tools/with-virtual-probe/urb.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>

#include "probe-firmware/protocol.hpp"

namespace kitrig {
namespace {

constexpr std::uint8_t device_to_host = 0x80;
constexpr std::size_t setup_size = 8;

}  // namespace

Urb::Urb(DeviceFile::Client* client)
    : client_(client),
      header_(resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof(usbdevfs_urb))) {
    if (fields().buffer_length > 0) {
        buffer_ = resolve(header_.get(), offsetof(usbdevfs_urb, buffer),
                          static_cast<std::size_t>(fields().buffer_length));
    }
    if (fields().type == USBDEVFS_URB_TYPE_CONTROL && buffer().size() < setup_size) {
        throw std::runtime_error("a control transfer has no set-up packet");
    }
    fields().status = 0;
    fields().actual_length = 0;
}

bool Urb::is_bulk_in() const {
    return fields().type != USBDEVFS_URB_TYPE_CONTROL && (endpoint() & device_to_host) != 0;
}

bool Urb::advance(bench::SimulatedChip& device) {
    if (fields().type == USBDEVFS_URB_TYPE_CONTROL) {
        run_control(device);
        return true;
    }
    return is_bulk_in() ? read_packet(device) : write_packet(device);
}

void Urb::hand_back() const {
    const ClientMemory result = resolve(umockdev_ioctl_client_get_arg(client_), 0, sizeof(void*));
    umockdev_ioctl_data_set_ptr(result.get(), 0, header_.get());
}

std::span<std::uint8_t> Urb::buffer() const {
    if (!buffer_) {
        return {};
    }
    return {buffer_->data, static_cast<std::size_t>(buffer_->data_len)};
}

void Urb::run_control(bench::SimulatedChip& device) {
    const auto bytes = buffer();
    const auto word = [&](std::size_t at) {
        return static_cast<std::uint16_t>(bytes[at] | bytes[at + 1] << 8);
    };
    const bench::UsbSetup setup{bytes[0], bytes[1], word(2), word(4), word(6)};
    const auto data = bytes.subspan(setup_size);
    const bool is_read = (setup.request_type & device_to_host) != 0;
    const auto reply = device.control(setup, is_read ? data.first(0) : data);
    if (!reply) {
        fail(EPIPE);
        return;
    }
    const std::size_t replied = std::min(reply->size(), data.size());
    std::copy_n(reply->begin(), replied, data.begin());
    fields().actual_length = static_cast<int>(is_read ? replied : data.size());
}

bool Urb::read_packet(bench::SimulatedChip& device) {
    const auto room = buffer().subspan(static_cast<std::size_t>(fields().actual_length));
    std::array<std::uint8_t, protocol::usb_packet_size> packet{};
    const std::size_t count = device.read_packet(endpoint(), packet);
    if (count > room.size()) {
        fail(EOVERFLOW);
        return true;
    }
    std::copy_n(packet.begin(), count, room.begin());
    fields().actual_length += static_cast<int>(count);
    return count > 0 && (count < packet.size() || count == room.size());
}

bool Urb::write_packet(bench::SimulatedChip& device) {
    const auto rest = buffer().subspan(static_cast<std::size_t>(fields().actual_length));
    const std::size_t count = std::min<std::size_t>(rest.size(), protocol::usb_packet_size);
    if (!device.write_packet(endpoint(), rest.first(count))) {
        return false;
    }
    fields().actual_length += static_cast<int>(count);
    return count == rest.size();
}

}  // namespace kitrig
