#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "emu/base/memory_image.hpp"
#include "host/model/profile.hpp"

namespace kitrig::keylink {

// Sorted ranges that neither overlap nor touch.
using AddressSet = std::vector<emu::AddressRange>;

AddressSet address_set(std::vector<emu::AddressRange> ranges);
AddressSet addresses_of(const emu::MemoryImage& image);
AddressSet joined_sets(AddressSet first, const AddressSet& second);
AddressSet without(const AddressSet& set, const AddressSet& removed);
AddressSet common(const AddressSet& first, const AddressSet& second);
bool contains(const AddressSet& set, std::uint16_t address);
std::uint32_t size_of(const AddressSet& set);

AddressSet all_ram(const Profile& profile);
// Without what the monitor keeps for itself.
AddressSet user_ram(const Profile& profile);

// The lowest place for `size` bytes.
std::optional<std::uint16_t> first_fit(const AddressSet& set, std::uint32_t size);
// The place for `size` bytes that covers the least of `avoided`; of equals, the highest.
std::optional<std::uint16_t> best_fit(const AddressSet& set, std::uint32_t size,
                                      const AddressSet& avoided);

// "E000-E0FF, E200"
std::string ranges_text(const AddressSet& set);

}  // namespace kitrig::keylink
