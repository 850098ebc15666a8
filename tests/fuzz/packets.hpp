#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "host/device/frame_link.hpp"

namespace kitrig::test {

using Packet = std::vector<std::uint8_t>;

// A fuzzer would seldom get past the CRC. So an input is read as pieces, each a type, a size and
// that many bytes. Type 0 stands for the bytes as they are, and any other for a sound frame.
inline std::vector<Packet> packets_in(const std::string& input, std::uint16_t sequence) {
    std::vector<Packet> packets;
    for (std::size_t at = 0; at + 2 <= input.size();) {
        const auto type = static_cast<protocol::FrameType>(input[at]);
        const std::size_t size =
            static_cast<std::uint8_t>(input[at + 1]) % (protocol::largest_payload + 1);
        const std::string text = input.substr(at + 2, size);
        const Packet bytes(text.begin(), text.end());
        if (input[at] == 0) {
            packets.push_back(bytes);
        } else {
            device::append_frame(type, sequence++, bytes, packets.emplace_back());
        }
        at += 2 + size;
    }
    return packets;
}

inline std::string piece(protocol::FrameType type, std::initializer_list<std::uint8_t> bytes) {
    return std::string{static_cast<char>(type), static_cast<char>(bytes.size())} +
           std::string(bytes.begin(), bytes.end());
}

}  // namespace kitrig::test
