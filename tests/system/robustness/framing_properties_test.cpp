#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "host/device/frame_link.hpp"
#include "host/model/play_queue.hpp"

namespace kitrig::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

// Rich in sync bytes and small sizes, which make false starts.
Bytes any_bytes(std::size_t most) {
    const auto byte = rc::gen::oneOf(
        rc::gen::arbitrary<std::uint8_t>(),
        rc::gen::elementOf(Bytes{protocol::first_sync, protocol::second_sync, 0, 3}));
    return *rc::gen::container<Bytes>(*rc::gen::inRange<std::size_t>(0, most + 1), byte);
}

std::vector<Bytes> any_frames() {
    std::vector<Bytes> frames(*rc::gen::inRange(1, 8));
    std::uint16_t sequence = *rc::gen::arbitrary<std::uint16_t>();
    for (Bytes& frame : frames) {
        device::append_frame(static_cast<protocol::FrameType>(*rc::gen::arbitrary<std::uint8_t>()),
                             sequence++, any_bytes(protocol::largest_payload), frame);
    }
    return frames;
}

std::vector<Bytes> frames_in(std::vector<Bytes> pieces) {
    // A false start holds back the frames behind it until more bytes come.
    pieces.emplace_back(protocol::largest_frame);
    protocol::FrameReader reader;
    std::vector<Bytes> found;
    for (const Bytes& piece : pieces) {
        for (const std::uint8_t byte : piece) {
            reader.push(byte, [&](const protocol::Frame& frame) {
                device::append_frame(frame.type, frame.sequence, {frame.payload, frame.size},
                                     found.emplace_back());
            });
        }
    }
    return found;
}

TEST_CASE("frames come through whatever lies between them") {
    CHECK(rc::check([] {
        const std::vector<Bytes> frames = any_frames();
        std::vector<Bytes> pieces;
        for (const Bytes& frame : frames) {
            pieces.insert(pieces.end(), {any_bytes(40), frame});
        }
        RC_ASSERT(frames_in(pieces) == frames);
    }));
}

TEST_CASE("a changed byte costs its own frame and no other") {
    CHECK(rc::check([] {
        std::vector<Bytes> frames = any_frames();
        std::vector<Bytes> pieces = frames;
        const auto victim = *rc::gen::inRange<long>(0, std::ssize(frames));
        Bytes& damaged = pieces[victim];
        damaged[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, damaged.size()))] ^=
            *rc::gen::nonZero<std::uint8_t>();
        frames.erase(frames.begin() + victim);
        RC_ASSERT(frames_in(pieces) == frames);
    }));
}

TEST_CASE("a pattern is cut into plays only where its contact is open") {
    CHECK(rc::check([] {
        ContactPattern pattern{Time{0}, 0, std::chrono::microseconds(40), {}};
        for (int pulses = *rc::gen::inRange(1, 300); pulses > 0; --pulses) {
            pattern.closed.insert(pattern.closed.end(), *rc::gen::inRange(1, 20), true);
            pattern.closed.push_back(false);
        }
        PlayQueue queue;
        queue.add(pattern, false);
        std::vector<bool> played;
        while (const auto play = queue.take(0)) {
            for (int symbol = 0; symbol < play->count; ++symbol) {
                played.push_back(is_closed(*play, symbol));
            }
            RC_ASSERT(!played.back());
        }
        RC_ASSERT(played == pattern.closed);
    }));
}

}  // namespace
}  // namespace kitrig::test
