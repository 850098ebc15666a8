#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kitrig::images {

// Checksums that recognise a PROM and find a few bad bytes in it. They are a sixteenth of its size,
// which is far too little to rebuild it.
struct RomFingerprint {
    // Rows are equal runs of bytes. Column N holds every 32nd byte, from byte N.
    static constexpr std::size_t groups = 32;

    std::size_t size = 0;
    std::string sha256;
    std::vector<std::uint16_t> rows;
    std::vector<std::uint16_t> columns;

    std::size_t row_size() const { return (size + groups - 1) / groups; }
};

// The low half of the CRC32.
std::uint16_t group_checksum(std::span<const std::uint8_t> bytes);

RomFingerprint fingerprint_of(std::span<const std::uint8_t> rom);

// The places at which two lists of checksums differ.
std::vector<std::size_t> differing_groups(const std::vector<std::uint16_t>& one,
                                          const std::vector<std::uint16_t>& other);

// The PROM that `sound` describes, if changing a few bytes of `rom` gives its SHA-256.
std::optional<std::vector<std::uint8_t>> mend_rom(std::span<const std::uint8_t> rom,
                                                  const RomFingerprint& sound);

}  // namespace kitrig::images
