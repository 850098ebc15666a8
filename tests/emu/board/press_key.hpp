#pragma once

#include <string>
#include <vector>

#include "emu/board/board.hpp"
#include "tests/support/last_frame.hpp"

namespace kitrig::test {

// Presses a key of the 6809 board. Returns the display in the last frame of the gap.
inline Display press_key(emu::Board& board, const std::string& name, KeyTiming timing) {
    constexpr emu::Cycle frame = 12185;
    const emu::Cycle release = board.now() + timing.hold;
    const emu::Cycle end = release + timing.gap;
    board.set_contacts(board.now(), emu::contact_bit(board.spec().find_key(name)->contact));
    board.set_contacts(release, 0);
    std::vector<emu::Edge> edges;
    board.run_until(end, edges);
    return last_frame(board, edges, frame);
}

}  // namespace kitrig::test
