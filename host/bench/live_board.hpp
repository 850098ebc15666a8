#pragma once

#include "host/bench/simulated_chip.hpp"
#include "host/sim/sense_wires.hpp"
#include "host/sim/simulated_board.hpp"

namespace kitrig::bench {

// A bench board for a chip that asks for its lines every few cycles and switches contacts without
// notice. A copy of the board runs ahead to forecast the edges, and is dropped when a contact
// changes. The board itself stays just behind the present.
class LiveBoard final : public ChipWiring {
public:
    explicit LiveBoard(const sim::SimulatedBoard& board)
        : board_(board),
          ahead_(board),
          wires_(board.lines(), board.roughness()),
          wires_ahead_(wires_) {}

    emu::Lines lines_at(Time now) override;
    void drive_contacts(Time now, emu::Contacts closed) override;
    bool is_powered() const override { return board_.is_powered(); }
    void check() const override { board_.check_contention(); }

private:
    static constexpr emu::Cycle shortest_forecast = 64;
    static constexpr emu::Cycle longest_forecast = 8192;

    void forecast(Time now);

    sim::SimulatedBoard board_;
    sim::SimulatedBoard ahead_;
    sim::SenseWires wires_;
    sim::SenseWires wires_ahead_;
    emu::Cycle forecast_cycles_ = shortest_forecast;
    Time forecast_end_ = Time::min();
    emu::Lines lines_ = 0;
    Time steady_until_ = Time::min();
};

}  // namespace kitrig::bench
