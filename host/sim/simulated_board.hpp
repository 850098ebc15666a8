#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "host/sim/board_setup.hpp"
#include "host/sim/roughness.hpp"
#include "host/sim/seeded_random.hpp"
#include "host/sim/sense_wires.hpp"
#include "host/sim/timed_board.hpp"

namespace kitrig::sim {

// A board on its own clock, behind the probe's switch and relay. It is already running its monitor
// at time 0. It is a value: a copy is a snapshot.
class SimulatedBoard {
public:
    // With the clock error, power-on state, relay and roughness that the seed gives.
    static SimulatedBoard realistic(const BoardSetup& setup);
    // With an exact clock, RAM at zero and contacts that act at once.
    static SimulatedBoard ideal(const BoardSetup& setup);

    const BoardClock& clock() const { return board_.clock; }
    const Roughness& roughness() const { return roughness_; }
    emu::Lines lines() const { return harness_.sensed(board_.lines()); }
    bool is_powered() const { return !harness_.is_missing(power_wire); }
    std::optional<std::uint16_t> undefined_opcode_address() const {
        return board_.undefined_opcode_address();
    }

    // Replaces the board's faults. Those of the clock act only from power-on.
    void inject(std::span<const emu::Fault> faults) { board_.inject(faults); }

    // The probe drives all contacts to this state. Calls come in order of time, and one for a
    // moment before soonest_change() acts only then.
    void drive_contacts(Time at, emu::Contacts closed);
    Time soonest_change() const { return board_.clock.start_of(fixed_until_); }

    // Makes at least the cycles before `until`, and appends their edges.
    void run_until(emu::Cycle until, std::vector<emu::Edge>& edges);
    void run_until(emu::Cycle until, SenseWires& wires);

    // Throws RigError if closed contacts have tied two of the board's outputs together.
    void check_contention() const;

private:
    struct Lags {
        Time crosspoint{0};
        Time reset_press{0};
        Time reset_release{0};
    };

    struct Change {
        emu::Cycle cycle;
        emu::Contacts affected;
        emu::Contacts closed;
    };

    SimulatedBoard(const BoardSetup& setup, std::optional<std::uint64_t> power_on_seed,
                   const BoardClock& clock, const Lags& lags, const Roughness& roughness);
    void add_change(Time at, emu::Contacts affected, emu::Contacts closed);

    TimedBoard board_;
    Lags lags_;
    Roughness roughness_;
    BoardRandom openings_;
    Harness harness_;
    emu::Contacts driven_ = 0;
    emu::Contacts conducting_ = 0;
    // The board takes changes only in order, and a key can overtake the slower relay.
    std::deque<Change> coming_;
    emu::Cycle fixed_until_ = 0;
    std::vector<emu::Edge> edges_;  // kept only for its capacity
};

}  // namespace kitrig::sim
