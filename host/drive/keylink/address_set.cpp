#include "host/drive/keylink/address_set.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kitrig::keylink {
namespace {

std::uint32_t end_of(emu::AddressRange range) {
    return range.first + range.size;
}

void add_span(AddressSet& set, std::uint32_t first, std::uint32_t end) {
    if (first < end) {
        set.push_back({static_cast<std::uint16_t>(first), end - first});
    }
}

}  // namespace

AddressSet address_set(std::vector<emu::AddressRange> ranges) {
    std::ranges::sort(ranges, {}, &emu::AddressRange::first);
    AddressSet set;
    for (const emu::AddressRange range : ranges) {
        if (set.empty() || end_of(set.back()) < range.first) {
            add_span(set, range.first, end_of(range));
        } else {
            set.back().size = std::max(end_of(set.back()), end_of(range)) - set.back().first;
        }
    }
    return set;
}

AddressSet addresses_of(const emu::MemoryImage& image) {
    AddressSet set;
    for (const emu::MemoryBlock& block : image.blocks()) {
        set.push_back(block.range());
    }
    return set;
}

AddressSet joined_sets(AddressSet first, const AddressSet& second) {
    first.insert(first.end(), second.begin(), second.end());
    return address_set(std::move(first));
}

AddressSet without(const AddressSet& set, const AddressSet& removed) {
    AddressSet rest;
    for (const emu::AddressRange range : set) {
        std::uint32_t first = range.first;
        for (const emu::AddressRange hole : removed) {
            add_span(rest, first, std::min<std::uint32_t>(hole.first, end_of(range)));
            first = std::max(first, end_of(hole));
        }
        add_span(rest, first, end_of(range));
    }
    return rest;
}

AddressSet common(const AddressSet& first, const AddressSet& second) {
    return without(first, without(first, second));
}

bool contains(const AddressSet& set, std::uint16_t address) {
    return std::ranges::any_of(set, [&](auto range) { return range.contains(address); });
}

std::uint32_t size_of(const AddressSet& set) {
    std::uint32_t size = 0;
    for (const emu::AddressRange range : set) {
        size += range.size;
    }
    return size;
}

AddressSet all_ram(const Profile& profile) {
    std::vector<emu::AddressRange> ranges;
    for (const emu::Region& region : profile.regions) {
        if (region.device == emu::Device::ram) {
            ranges.push_back(region.range);
        }
    }
    return address_set(ranges);
}

AddressSet user_ram(const Profile& profile) {
    return profile.monitor ? without(all_ram(profile), address_set(profile.monitor->work_ram))
                           : all_ram(profile);
}

std::optional<std::uint16_t> first_fit(const AddressSet& set, std::uint32_t size) {
    for (const emu::AddressRange range : set) {
        if (range.size >= size) {
            return range.first;
        }
    }
    return std::nullopt;
}

std::optional<std::uint16_t> best_fit(const AddressSet& set, std::uint32_t size,
                                      const AddressSet& avoided) {
    std::optional<std::uint16_t> best;
    std::uint32_t least = size;
    for (const emu::AddressRange range : set) {
        for (std::uint32_t first = range.first; first + size <= end_of(range); ++first) {
            const emu::AddressRange place{static_cast<std::uint16_t>(first), size};
            if (const std::uint32_t covered = size_of(common({place}, avoided)); covered <= least) {
                least = covered;
                best = place.first;
            }
        }
    }
    return best;
}

std::string ranges_text(const AddressSet& set) {
    std::string text;
    for (const emu::AddressRange range : set) {
        text += fmt::format("{}{:04X}", text.empty() ? "" : ", ", range.first);
        text += range.size > 1 ? fmt::format("-{:04X}", end_of(range) - 1) : "";
    }
    return text;
}

}  // namespace kitrig::keylink
