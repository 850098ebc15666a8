#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "emu/base/address_range.hpp"

namespace kitrig::emu::inline base {

// The first name of each labelled address.
using Labels = std::map<std::uint16_t, std::string>;

struct MemoryBlock {
    std::uint16_t address = 0;
    std::vector<std::uint8_t> bytes;

    bool operator==(const MemoryBlock&) const = default;

    AddressRange range() const { return {address, static_cast<std::uint32_t>(bytes.size())}; }
};

// A program or a dump: bytes at addresses, perhaps with gaps.
struct MemoryImage {
    std::map<std::uint16_t, std::uint8_t> bytes;
    std::optional<std::uint16_t> start;

    bool operator==(const MemoryImage&) const = default;

    // Where it runs from. It must not be empty.
    std::uint16_t entry() const { return start.value_or(bytes.begin()->first); }

    void add(const MemoryBlock& block) {
        std::uint16_t address = block.address;
        for (const std::uint8_t byte : block.bytes) {
            bytes[address++] = byte;
        }
    }

    // Each unbroken run of bytes, lowest first, in pieces of up to `longest`.
    std::vector<MemoryBlock> blocks(std::size_t longest = 0x10000) const {
        std::vector<MemoryBlock> runs;
        for (const auto& [address, byte] : bytes) {
            if (runs.empty() || runs.back().bytes.size() == longest ||
                runs.back().address + runs.back().bytes.size() != address) {
                runs.push_back({address, {}});
            }
            runs.back().bytes.push_back(byte);
        }
        return runs;
    }
};

}  // namespace kitrig::emu::inline base
