#include <doctest/doctest.h>

#include <array>

#include "host/device/firmware_probe.hpp"
#include "host/device/frame_link.hpp"
#include "tests/host/device/under_wrapper.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;
using protocol::FrameType;
using Stream = std::vector<std::uint8_t>;

Stream hello_frame(std::uint32_t nonce) {
    Stream bytes;
    device::append_frame(FrameType::hello, 0,
                         device::payload_bytes(protocol::Hello{nonce, protocol::version}), bytes);
    return bytes;
}

Stream opening_frames() {
    Stream bytes = hello_frame(1);
    device::append_frame(FrameType::start, 0, device::payload_bytes(protocol::Start{1, 0, 9, 9}),
                         bytes);
    return bytes;
}

// Writes and reads with the shortest timeouts, until `is_last` accepts a frame.
void converse(device::Transport& transport, std::span<const std::uint8_t> unsent,
              const std::function<bool(const protocol::Frame&)>& is_last) {
    protocol::FrameReader reader{};
    std::array<std::uint8_t, 512> buffer{};
    bool is_done = false;
    while (!is_done) {
        unsent = unsent.subspan(transport.write(unsent, 1ms));
        for (const std::uint8_t byte : std::span(buffer).first(transport.read(buffer, 1ms))) {
            reader.push(byte,
                        [&](const protocol::Frame& frame) { is_done = is_done || is_last(frame); });
        }
    }
}

TEST_CASE("a write is answered wherever it ends in a packet") {
    with_each_transport("", [](const OpenTransport& open) {
        const auto transport = open();
        for (const std::uint8_t size : {63, 64, 65, 128}) {
            Stream bytes = hello_frame(size);
            bytes.insert(bytes.begin(), size - bytes.size(), 0);
            converse(*transport, bytes, [&](const protocol::Frame& frame) {
                CHECK(frame.type == FrameType::welcome);
                CHECK(frame.payload[0] == size);
                return true;
            });
        }
    });
}

TEST_CASE("replies of exactly one packet arrive") {
    with_each_transport("", [](const OpenTransport& open) {
        int next = 0;
        int full = 0;
        converse(*open(), opening_frames(), [&](const protocol::Frame& frame) {
            REQUIRE(frame.type != FrameType::fault);
            if (frame.type == FrameType::records) {
                CHECK(frame.sequence == next++);
                full += frame.size == protocol::largest_payload ? 1 : 0;
            }
            return full == 5;
        });
    });
}

TEST_CASE("a timeout in the middle of a transfer neither loses nor repeats a byte") {
    with_each_transport("", [](const OpenTransport& open) {
        Stream bytes = opening_frames();
        for (std::uint16_t sequence = 1; sequence <= 1000; ++sequence) {
            device::append_frame(FrameType::keep_alive, sequence, {}, bytes);
        }
        device::append_frame(FrameType::stop, 0, {}, bytes);
        converse(*open(), bytes, [](const protocol::Frame& frame) {
            if (frame.type != FrameType::fault) {
                return false;
            }
            CHECK(frame.payload[0] == static_cast<int>(protocol::Fault::port_closed));
            return true;
        });
    });
}

TEST_CASE("commands from a modem manager do not spoil the handshake") {
    with_each_transport("", [](const OpenTransport& open) {
        const std::string_view noise = "AT\rAT+GCAP\r~\xA5\xC3\x20";
        auto transport = open();
        REQUIRE(transport->write(Stream(noise.begin(), noise.end()), 30s) == noise.size());
        CHECK(device::connect_probe(std::move(transport))->info().is_virtual);
    });
}

}  // namespace
}  // namespace kitrig
