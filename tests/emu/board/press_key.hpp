#pragma once

#include <string>
#include <vector>

#include "emu/board/board.hpp"
#include "host/model/display.hpp"
#include "host/model/profile.hpp"

namespace kitrig::test {

// Presses a key of the 6809 board. Returns what each digit showed when it was selected alone in
// the last frame of the gap. A slot that has only just begun does not count.
inline Display press_key(emu::Board& board, const std::string& name, KeyTiming timing) {
    constexpr emu::Cycle frame = 12185;
    constexpr emu::Cycle shortest_slot = 64;
    const emu::Cycle release = board.now() + timing.hold;
    const emu::Cycle end = release + timing.gap;
    board.set_contacts(board.now(), emu::contact_bit(board.spec().find_key(name)->contact));
    board.set_contacts(release, 0);
    std::vector<emu::Edge> edges;
    board.run_until(end - shortest_slot - frame, edges);
    edges.clear();
    board.run_until(end, edges);

    Display display(6);
    emu::Lines before = emu::port_lines;
    for (const emu::Edge& edge : edges) {
        for (int digit = 0; digit < 6; ++digit) {
            const auto is_alone = [&](emu::Lines lines) {
                return (~lines >> emu::first_port_b_line & 0x3F) == 0x20U >> digit;
            };
            if (is_alone(edge.lines) && !is_alone(before) && edge.cycle <= end - shortest_slot) {
                display[digit] = edge.lines & 0x7F;
            }
        }
        before = edge.lines;
    }
    return display;
}

}  // namespace kitrig::test
