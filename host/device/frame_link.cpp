#include "host/device/frame_link.hpp"

#include <array>
#include <bit>

namespace kitrig::device {

static_assert(std::endian::native == std::endian::little,
              "payloads are sent as they lie in memory");

void append_frame(protocol::FrameType type, std::uint16_t sequence,
                  std::span<const std::uint8_t> payload, std::vector<std::uint8_t>& bytes) {
    protocol::write_frame(
        {type, sequence, payload.data(), static_cast<std::uint8_t>(payload.size())},
        [&](std::uint8_t byte) { bytes.push_back(byte); });
}

void FrameLink::queue(protocol::FrameType type, std::span<const std::uint8_t> payload) {
    append_frame(type, next_sequence_++, payload, unsent_);
}

void FrameLink::exchange(Time timeout, const FrameHandler& on_frame) {
    constexpr Time write_timeout = std::chrono::milliseconds(250);
    if (!unsent_.empty()) {
        const auto taken = static_cast<std::ptrdiff_t>(transport_->write(unsent_, write_timeout));
        unsent_.erase(unsent_.begin(), unsent_.begin() + taken);
    }
    std::array<std::uint8_t, 4096> buffer;
    const std::size_t size = transport_->read(buffer, timeout);
    try {
        for (const std::uint8_t byte : std::span(buffer).first(size)) {
            reader_.push(byte, std::cref(on_frame));
        }
    } catch (...) {
        reader_ = {};  // it still holds the frame that was refused
        throw;
    }
}

}  // namespace kitrig::device
