#include "host/bench/simulated_transport.hpp"

#include <algorithm>
#include <array>

#include "probe-firmware/protocol.hpp"

namespace kitrig::bench {

std::size_t SimulatedTransport::read(std::span<std::uint8_t> buffer, Time timeout) {
    for (const Time end = now() + timeout; received_.empty() && now() < end;) {
        pass_packet_time();
    }
    const auto size = static_cast<std::ptrdiff_t>(std::min(received_.size(), buffer.size()));
    if (size > 0) {
        pass_delay();
        std::copy_n(received_.begin(), size, buffer.begin());
        received_.erase(received_.begin(), received_.begin() + size);
    }
    return size;
}

std::size_t SimulatedTransport::write(std::span<const std::uint8_t> bytes, Time timeout) {
    pass_delay();
    std::span<const std::uint8_t> rest = bytes;
    for (const Time end = now() + timeout; !rest.empty() && now() <= end; pass_packet_time()) {
        const auto size = std::min<std::size_t>(rest.size(), protocol::usb_packet_size);
        if (device_->write_packet(protocol::usb_out_endpoint, rest.first(size))) {
            rest = rest.subspan(size);
        }
    }
    return bytes.size() - rest.size();
}

// A host controller goes on asking for packets, whatever the program is doing.
void SimulatedTransport::pass_packet_time() {
    device_->run_for(std::chrono::microseconds(60));
    std::array<std::uint8_t, protocol::usb_packet_size> packet;
    const std::size_t size = device_->read_packet(protocol::usb_in_endpoint, packet);
    received_.insert(received_.end(), packet.begin(), packet.begin() + size);
}

void SimulatedTransport::pass_delay() {
    for (const Time end = now() + usb_delay(random_); now() < end;) {
        pass_packet_time();
    }
}

}  // namespace kitrig::bench
