#include "host/io/images/rom_fingerprint.hpp"

#include <zlib.h>

#include <algorithm>

#include "host/base/checksums.hpp"

namespace kitrig::images {
namespace {

std::uint16_t row_checksum(std::span<const std::uint8_t> rom, std::size_t row, std::size_t size) {
    const std::size_t first = std::min(row * size, rom.size());
    return group_checksum(rom.subspan(first, std::min(size, rom.size() - first)));
}

std::uint16_t column_checksum(std::span<const std::uint8_t> rom, std::size_t column) {
    std::vector<std::uint8_t> bytes;
    for (std::size_t offset = column; offset < rom.size(); offset += RomFingerprint::groups) {
        bytes.push_back(rom[offset]);
    }
    return group_checksum(bytes);
}

struct ByteChange {
    std::size_t offset = 0;
    std::uint8_t value = 0;
    int groups_mended = 0;
};

// A bad byte lies where a bad row crosses a bad column. The changes that mend both come first,
// since one checksum alone may agree by chance.
std::vector<ByteChange> helpful_changes(std::vector<std::uint8_t> rom,
                                        const RomFingerprint& sound) {
    const RomFingerprint now = fingerprint_of(rom);
    std::vector<ByteChange> changes;
    for (std::size_t offset = 0; offset < rom.size(); ++offset) {
        const std::size_t row = offset / sound.row_size();
        const std::size_t column = offset % RomFingerprint::groups;
        if (now.rows[row] == sound.rows[row] || now.columns[column] == sound.columns[column]) {
            continue;
        }
        const std::uint8_t original = rom[offset];
        for (int value = 0; value < 256; ++value) {
            rom[offset] = value;
            const int mended = (row_checksum(rom, row, sound.row_size()) == sound.rows[row]) +
                               (column_checksum(rom, column) == sound.columns[column]);
            if (mended > 0) {
                changes.push_back({offset, rom[offset], mended});
            }
        }
        rom[offset] = original;
    }
    std::ranges::stable_sort(changes, std::greater{}, &ByteChange::groups_mended);
    return changes;
}

bool mend_from(std::vector<std::uint8_t>& rom, const RomFingerprint& sound, int& tries_left) {
    if (sha256_text(rom) == sound.sha256) {
        return true;
    }
    for (const ByteChange& change : helpful_changes(rom, sound)) {
        if (--tries_left < 0) {
            break;
        }
        const std::uint8_t original = rom[change.offset];
        rom[change.offset] = change.value;
        if (mend_from(rom, sound, tries_left)) {
            return true;
        }
        rom[change.offset] = original;
    }
    return false;
}

}  // namespace

std::uint16_t group_checksum(std::span<const std::uint8_t> bytes) {
    return static_cast<std::uint16_t>(crc32_z(0, bytes.data(), bytes.size()));
}

RomFingerprint fingerprint_of(std::span<const std::uint8_t> rom) {
    RomFingerprint print{rom.size(), sha256_text(rom)};
    for (std::size_t group = 0; group < RomFingerprint::groups; ++group) {
        print.rows.push_back(row_checksum(rom, group, print.row_size()));
        print.columns.push_back(column_checksum(rom, group));
    }
    return print;
}

std::vector<std::size_t> differing_groups(const std::vector<std::uint16_t>& one,
                                          const std::vector<std::uint16_t>& other) {
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < std::min(one.size(), other.size()); ++place) {
        if (one[place] != other[place]) {
            places.push_back(place);
        }
    }
    return places;
}

std::optional<std::vector<std::uint8_t>> mend_rom(std::span<const std::uint8_t> rom,
                                                  const RomFingerprint& sound) {
    // One for each bad byte, and as many again for changes that help only by chance.
    int tries_left = RomFingerprint::groups;
    std::vector<std::uint8_t> mended(rom.begin(), rom.end());
    if (rom.size() == sound.size && mend_from(mended, sound, tries_left)) {
        return mended;
    }
    return std::nullopt;
}

}  // namespace kitrig::images
