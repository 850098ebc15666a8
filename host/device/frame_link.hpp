#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "host/device/transport.hpp"
#include "probe-firmware/frame.hpp"

namespace kitrig::device {

// The bytes of one of the protocol's payload structures.
template <typename Payload>
std::span<const std::uint8_t> payload_bytes(const Payload& payload) {
    return {reinterpret_cast<const std::uint8_t*>(&payload), sizeof payload};
}

void append_frame(protocol::FrameType type, std::uint16_t sequence,
                  std::span<const std::uint8_t> payload, std::vector<std::uint8_t>& bytes);

// Frames over a transport.
class FrameLink {
public:
    using FrameHandler = std::function<void(const protocol::Frame&)>;

    explicit FrameLink(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}

    const Transport& transport() const { return *transport_; }

    // Numbers the frame and holds it for the next exchange.
    void queue(protocol::FrameType type, std::span<const std::uint8_t> payload = {});

    // Writes what it can of the queued frames, then waits up to `timeout` for bytes.
    void exchange(Time timeout, const FrameHandler& on_frame);

private:
    std::unique_ptr<Transport> transport_;
    std::vector<std::uint8_t> unsent_;
    std::uint16_t next_sequence_ = 0;
    protocol::FrameReader reader_;
};

}  // namespace kitrig::device
