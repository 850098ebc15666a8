#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "emu/board/board.hpp"
#include "host/model/display.hpp"
#include "host/model/key_schedule.hpp"
#include "host/model/slots.hpp"

namespace kitrig::test {

// What each digit showed in its latest slot of its own, within the board's last `frame` cycles.
inline Display last_frame(const emu::Board& board, const std::vector<emu::Edge>& edges,
                          emu::Cycle frame) {
    Display shown(board.spec().display.digit_lines.size());
    SlotStream slots(board.spec());
    const auto feed = [&](emu::Cycle cycle, emu::Lines lines) {
        const auto slot = slots.feed({duration_of(cycle, board.spec()), lines});
        if (slot && std::has_single_bit(digits_of(slot->lines))) {
            shown[std::countr_zero(digits_of(slot->lines))] = segments_of(slot->lines);
        }
    };
    auto edge = std::partition_point(edges.begin(), edges.end(), [&](const emu::Edge& each) {
        return each.cycle <= board.now() - frame;
    });
    for (edge -= edge == edges.begin() ? 0 : 1; edge != edges.end(); ++edge) {
        feed(edge->cycle, edge->lines);
    }
    feed(board.now(), board.lines());
    return shown;
}

}  // namespace kitrig::test
