#pragma once

#include <vector>

#include "emu/board/board.hpp"
#include "host/checks/replay/exchange.hpp"
#include "host/lockstep/lockstep.hpp"

namespace kitrig::replay {

// The reference while it follows the link's traffic. It is a value, so a copy is a snapshot.
class LinkRun {
public:
    LinkRun(lockstep::Position position, const LinkResolution& resolution);

    // Moves on to the event `index`, and returns whether the reference agrees with it. A change of
    // the contacts is made `shift` cycles after its recorded time.
    bool take(const Exchange& exchange, std::size_t index, int shift, emu::UnknownOracle& oracle);

    // Where the reference disagreed: the lines that it had instead, and from which cycle.
    const emu::Edge& expected() const { return expected_; }
    // Whether the reference would change its lines after `time` without a further command.
    bool goes_on_after(double time) const;

    // How far a change of the contacts may really lie before and after its recorded time.
    int earliest_shift() const { return -cycles_in(resolution_.longest_spike); }
    int latest_shift() const;

    emu::Cycle cycle_at(double time) const {
        return anchor_.cycle + cycles_in(time - anchor_time_);
    }
    double time_at(emu::Cycle cycle) const {
        return anchor_time_ + static_cast<double>(cycle - anchor_.cycle) / hertz_;
    }
    emu::Board& board() { return board_; }
    const emu::Board& board() const { return board_; }

private:
    class CountingOracle;

    bool find_level(const LinkEvent& event, emu::Cycle step, emu::UnknownOracle& oracle);
    bool may_be_unseen(emu::Cycle now);
    void run_until(emu::Cycle cycle, emu::UnknownOracle& oracle);
    emu::Cycle slack_at(emu::Cycle cycle) const;
    emu::Cycle cycles_in(double seconds) const;

    emu::Board board_;
    LinkResolution resolution_;
    double hertz_;
    emu::Edge anchor_;               // the last level that agreed,
    double anchor_time_;             // and when the board showed it
    long unknown_reads_ = 0;         // since then
    std::vector<emu::Edge> levels_;  // the reference's from then on, less those that were passed
    emu::Cycle contacts_cycle_;
    emu::Edge expected_;
};

}  // namespace kitrig::replay
