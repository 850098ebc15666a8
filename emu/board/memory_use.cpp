#include "emu/board/memory_use.hpp"

#include <algorithm>
#include <numeric>

namespace kitrig::emu::inline board {

// All that is not memory shares place 0.
MemoryUse::MemoryUse(const BoardSpec& spec) : places_(0x10000), bytes_(1) {
    for (const Region& region : spec.regions) {
        if (region.device == Device::ram || region.device == Device::monitor) {
            for (const std::uint16_t start : region.mirror_starts()) {
                const auto mirror = places_.begin() + start;
                std::iota(mirror, mirror + region.range.size, bytes_.size());
            }
            bytes_.resize(bytes_.size() + region.range.size);
        }
    }
}

void MemoryUse::note_first(Byte& byte, Event event, std::uint8_t bits) const {
    for (int bit = 0; bit < 8; ++bit) {
        if (((bits & ~byte.seen[event]) >> bit & 1) != 0) {
            byte.first[event][bit] = stage_;
        }
    }
    byte.seen[event] |= bits;
}

MemoryUse::Stage MemoryUse::first(std::uint16_t address, Event event, int bit) const {
    const Byte& byte = bytes_[places_[address]];
    return (byte.seen[event] >> bit & 1) != 0 ? byte.first[event][bit] : no_stage;
}

MemoryUse::Stage MemoryUse::first_read(std::uint16_t address) const {
    return std::min(first(address, read_low, 0), first(address, read_high, 0));
}

MemoryUse::Stage MemoryUse::first_stage(const Fault& fault) const {
    if (const auto* flip = std::get_if<FlippedRomBit>(&fault.kind)) {
        return first_read(flip->address);
    }
    if (const auto* stuck = std::get_if<StuckRamBit>(&fault.kind)) {
        return first(stuck->address, stuck->level ? read_low : read_high, stuck->bit);
    }
    if (const auto* slow = std::get_if<SlowRamBit>(&fault.kind)) {
        return first(slow->address, slow->level ? rose : fell, slow->bit);
    }
    if (const auto* coupled = std::get_if<CoupledRamBits>(&fault.kind)) {
        const StuckRamBit& aggressor = coupled->aggressor;
        return first(aggressor.address, aggressor.level ? rose : fell, aggressor.bit);
    }
    if (const auto* alias = std::get_if<AliasedRamBytes>(&fault.kind)) {
        return std::min(first_read(alias->second), first(alias->second, written, 0));
    }
    return 0;
}

}  // namespace kitrig::emu::inline board
