#pragma once

#include <cstdint>

namespace kitrig::emu::inline base {

struct AddressRange {
    std::uint16_t first = 0;
    std::uint32_t size = 0;

    bool contains(std::uint32_t address) const { return address - first < size; }
};

}  // namespace kitrig::emu::inline base
