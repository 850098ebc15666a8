#include <doctest/doctest.h>

#include <random>
#include <string_view>

#include "host/base/errors.hpp"
#include "host/device/frame_link.hpp"
#include "host/device/record_decoder.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;
using Payloads = std::vector<std::vector<std::uint8_t>>;

Payloads payloads_in(const std::vector<std::uint8_t>& stream) {
    Payloads payloads;
    protocol::FrameReader reader;
    for (const std::uint8_t byte : stream) {
        reader.push(byte, [&](const protocol::Frame& frame) {
            payloads.emplace_back(frame.payload, frame.payload + frame.size);
        });
    }
    return payloads;
}

}  // namespace

TEST_CASE("the CRC has the catalogued check value of CRC-16/MCRF4XX") {
    std::uint16_t crc = protocol::crc_start;
    for (const char digit : std::string_view("123456789")) {
        crc = protocol::crc_update(crc, digit);
    }
    CHECK(crc == 0x6F91);
}

TEST_CASE("frames of every size are found among noise and false starts") {
    std::mt19937 random(1);
    Payloads sent;
    std::vector<std::uint8_t> stream;
    for (int index = 0; index < 500; ++index) {
        const auto noise = static_cast<std::uint8_t>(random() % 70);
        stream.insert(stream.end(), {'A', 'T', protocol::first_sync, protocol::second_sync, noise});
        stream.resize(stream.size() - random() % 6);
        auto& payload = sent.emplace_back(index % (protocol::largest_payload + 1));
        for (std::uint8_t& byte : payload) {
            byte = random();
        }
        device::append_frame(protocol::FrameType::records, index, payload, stream);
    }
    stream.resize(stream.size() + protocol::largest_frame);
    CHECK(payloads_in(stream) == sent);
}

TEST_CASE("no frame survives a flipped bit, and the next one does") {
    const std::vector<std::uint8_t> first(20, 0x11);
    const std::vector<std::uint8_t> second(protocol::largest_payload, 0x22);
    for (std::size_t bit = 0; bit < 8 * (first.size() + protocol::frame_overhead); ++bit) {
        std::vector<std::uint8_t> stream;
        device::append_frame(protocol::FrameType::records, 1, first, stream);
        device::append_frame(protocol::FrameType::records, 2, second, stream);
        stream[bit / 8] ^= 1U << (bit % 8);
        CHECK(payloads_in(stream) == Payloads{second});
    }
}

TEST_CASE("the decoder refuses records that cannot be true") {
    device::RecordDecoder decoder;
    std::vector<Sample> samples;
    SUBCASE("a stream that does not begin at tick 0") {
        CHECK_THROWS_AS(decoder.decode({7, 0, 0, 0}, samples), RigError);
    }
    SUBCASE("a tick that goes back") {
        decoder.decode({0, 0, 0, 0}, samples);
        decoder.decode({9, 1, 0, 0}, samples);
        CHECK_THROWS_AS(decoder.decode({8, 0, 0, 0}, samples), RigError);
    }
    SUBCASE("a play that was never sent") {
        CHECK_THROWS_AS(decoder.decode({0, protocol::play_began, 0, 0}, samples), RigError);
    }
}

TEST_CASE("a play beyond the wrap of the 32-bit tick is held back until it is near") {
    const Tick due = (Tick{1} << 32) + 1000;
    PlayQueue queue;
    queue.add({switching_time(due), 4, 0us, {true}}, false);
    CHECK_FALSE(queue.take(0));
    const auto play = queue.take(due - 2000);
    REQUIRE(play);
    CHECK(std::uint32_t{play->tick} == 1000);
}

TEST_CASE("a pattern that no probe can play is refused") {
    PlayQueue queue;
    CHECK_THROWS_AS(queue.add({1ms, 0, 10us, {true, false}}, false), std::invalid_argument);
    CHECK_THROWS_AS(queue.add({1ms, emu::contact_count, 0us, {true}}, false),
                    std::invalid_argument);
    CHECK(queue.empty());
}

}  // namespace kitrig
