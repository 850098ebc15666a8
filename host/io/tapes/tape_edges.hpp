#pragma once

#include <vector>

#include "emu/chips/lab_setup.hpp"
#include "host/io/tapes/sound.hpp"

namespace kitrig::tapes {

// What a board's cassette input makes of the loudest channel: a band filter, then a comparator with
// hysteresis, with the volume set to suit.
emu::TapeEdges tape_edges(const std::vector<Sound>& channels);

}  // namespace kitrig::tapes
