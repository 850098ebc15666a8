#pragma once

#include <optional>
#include <string>

#include "host/model/recorded_rom.hpp"
#include "host/model/reference.hpp"

namespace kitrig::images {

// The board with the PROM in `rom`: an image, or assembly source, which brings labels. Without one
// it gets the monitor.asm beside the profile `board`, or else the built-in monitor for the
// profile's name; a profile that extends another falls back on that one's. Throws InputError.
Reference load_reference(std::shared_ptr<const Profile> profile, const std::string& board,
                         const std::optional<std::string>& rom = {});

// What --rom and a plan's `rom` take for the PROM that is read out of the board.
constexpr std::string_view rom_from_board = "auto";

// The board until its PROM has been read: with its own monitor, or blank if it has none.
Reference load_stand_in(std::shared_ptr<const Profile> profile, const std::string& board);

// The same board with these bytes in its PROM.
Reference with_rom(Reference reference, const std::vector<std::uint8_t>& rom);

// The PROM that a recording was made with, or nothing if it does not tell. `own` has the board's
// default monitor. Throws InputError if that PROM is neither built in nor cached.
std::optional<std::vector<std::uint8_t>> find_recorded_rom(const RecordedRom& recorded,
                                                           const Reference& own,
                                                           const std::string& file);

// A built-in board, or a profile, with its own monitor.
Reference load_reference(const std::string& board);

}  // namespace kitrig::images
