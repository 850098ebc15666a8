#pragma once

#include <algorithm>
#include <utility>

#include "emu/board/board.hpp"
#include "host/model/board_clock.hpp"
#include "host/model/key_schedule.hpp"

namespace kitrig::sim {

// A board, and the clock that places its cycles in time. It is a value: a copy is a snapshot.
class TimedBoard : public emu::Board {
public:
    TimedBoard(emu::Board board, const BoardClock& board_clock)
        : Board(std::move(board)), clock(board_clock) {}

    BoardClock clock;

    emu::Cycle cycles_in(Time span) const { return std::llround(to_seconds(span) * clock.hertz()); }

    // A change that comes too late, for the board or for the change before it, is made as soon as
    // it can be. Gives its cycle.
    emu::Cycle queue_contacts(emu::Cycle at, emu::Contacts closed) {
        last_change_ = std::max({at, last_change_, now()});
        set_contacts(last_change_, closed);
        return last_change_;
    }

    // Gives the cycle at which the release is due.
    emu::Cycle queue_press(emu::Cycle at, const TimedPress& press) {
        const emu::Cycle release = at + cycles_in(press.hold);
        const emu::Cycle closed = queue_contacts(at, emu::contact_bit(press.contact));
        queue_contacts(std::max(release, closed + 1), 0);
        return release;
    }

    // Stops so early that a change at `cycle` can still be queued.
    void run_short_of(emu::Cycle cycle, std::vector<emu::Edge>& edges) {
        if (cycle - longest_overshoot > now()) {
            run_until(cycle - longest_overshoot, edges);
        }
    }

private:
    emu::Cycle last_change_ = 0;
};

}  // namespace kitrig::sim
