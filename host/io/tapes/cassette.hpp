#pragma once

#include <string>
#include <vector>

#include "emu/base/memory_image.hpp"
#include "host/io/tapes/sound.hpp"

namespace kitrig::tapes {

// A record is a leader of FF, 53, the first and last address, the data and a checksum.
constexpr int usual_leader_bytes = 840;
constexpr int shortest_leader_bytes = 8;

// One record for each block of the image.
std::vector<std::uint8_t> cassette_bytes(const emu::MemoryImage& image,
                                         int leader_bytes = usual_leader_bytes);

struct TapeRecord {
    double seconds = 0;  // where its leader ends
    emu::MemoryBlock block;
    std::string damage;  // empty for a sound record; otherwise the place and the cause
};

struct Tape {
    double speed = 1;
    std::vector<TapeRecord> records;  // at least one
};

// From the channel that reads best. Throws InputError, naming `file`, if there is no record.
Tape decode_cassette(const std::vector<Sound>& channels, const std::string& file);

// All records, or the one with this number from 1. Throws InputError if one of those is damaged, or
// two give different bytes for an address.
emu::MemoryImage tape_image(const Tape& tape, const std::string& file,
                            std::optional<std::size_t> only = {});

}  // namespace kitrig::tapes
