#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kitrig::images {

// Known good PROMs that were read out of boards, kept in $XDG_CACHE_HOME/kitrig/roms by their
// SHA-256. Nothing here throws: a file that is missing, unreadable or damaged is not in the cache.

std::optional<std::vector<std::uint8_t>> cached_rom(const std::string& sha256);
std::optional<std::string> cached_rom_file(const std::string& sha256);

// Logs why, if the file could not be written.
void cache_rom(std::span<const std::uint8_t> rom);

}  // namespace kitrig::images
