#pragma once

#include <deque>
#include <vector>

#include "host/sim/sense_wires.hpp"
#include "host/sim/simulated_board.hpp"

namespace kitrig::sim {

// Runs a board whose contact changes are known ahead, and turns what happens into samples.
class BoardRecorder {
public:
    // On ticks, edges are merged and dated as the firmware's are.
    enum class Dating { exact, on_ticks };

    BoardRecorder(SimulatedBoard board, Dating dating, bool senses_aux);

    const SimulatedBoard& board() const { return board_; }
    void inject(std::span<const emu::Fault> faults) { board_.inject(faults); }
    Time now() const { return latest_.time; }
    emu::Contacts contacts() const { return latest_.contacts; }

    // In order of time, and not before the board's soonest_change().
    void schedule(Time at, emu::Contact contact, bool closed);
    // When the last change was or will be made, even if it changes nothing.
    Time last_change() const { return last_change_; }

    // Appends the samples up to one at `end`, which must be a whole tick when dating on ticks.
    void record_until(Time end, std::vector<Sample>& samples);

private:
    void record_contacts_before(Time end, std::vector<Sample>& samples);

    SimulatedBoard board_;
    SenseWires wires_;
    Dating dating_;
    emu::Lines sensed_;
    std::deque<Sample> changes_;  // of contacts, not yet recorded
    Time last_change_{-1};
    Sample latest_;
    bool has_begun_ = false;
};

}  // namespace kitrig::sim
