#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/io/images/image_file.hpp"
#include "host/model/profile.hpp"

namespace kitrig::images {

struct PlacedRom {
    std::vector<std::uint8_t> bytes;  // exactly the PROM's size, with FF where the file has a gap
    std::string placement;            // where they were found in the file, in words
    std::vector<std::string> warnings;
};

// Finds the monitor PROM's contents in an image. `file` names it in messages. Throws InputError.
PlacedRom place_rom(const ImageFile& source, const Profile& profile, const std::string& file);

// Reads and places assembly source or an image of any format, and logs the warnings. Throws
// InputError.
std::vector<std::uint8_t> load_rom(const std::string& path, const Profile& profile);

// What the CPU reads at `address` and the next, if the monitor PROM answers there.
std::optional<std::uint16_t> rom_word(std::span<const std::uint8_t> rom, const Profile& profile,
                                      std::uint16_t address);

}  // namespace kitrig::images
