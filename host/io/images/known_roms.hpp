#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/io/images/rom_fingerprint.hpp"

namespace kitrig::images {

// A PROM that is known to be good.
struct KnownRom {
    std::string name;
    std::string board;
    RomFingerprint fingerprint;
    std::vector<std::uint8_t> image;  // empty unless it is kitrig's own
    std::string release;              // of kitrig, where this was its default monitor
};

// The built-in monitors, and then what each built-in board's known-roms.yaml lists.
const std::vector<KnownRom>& known_roms();

// The PROMs in the text of such a list.
std::vector<KnownRom> parse_known_roms(const std::string& list, const std::string& board);

// The name under which a built-in board knows these bytes.
std::optional<std::string> identify_rom(std::span<const std::uint8_t> rom,
                                        const std::string& board);

// The bytes with this checksum, if they are built in or cached.
std::optional<std::vector<std::uint8_t>> rom_at_hand(const std::string& sha256);

// A PROM with no more bad bytes than this is a damaged one. With more it is another.
constexpr std::size_t most_bad_bytes = 16;

struct RomMatch {
    std::string name;
    std::vector<std::size_t> bad_rows;
    std::size_t row_size = 0;
    std::vector<std::uint8_t> sound;  // as it should be; empty if its bad bytes cannot be found
    bool is_exact = false;

    std::string description() const { return is_exact ? name : "a damaged copy of " + name; }
};

// The PROM of `known` that `rom` is, or is but for a few bad bytes.
std::optional<RomMatch> match_rom(std::span<const std::uint8_t> rom,
                                  const std::vector<KnownRom>& known = known_roms());

}  // namespace kitrig::images
