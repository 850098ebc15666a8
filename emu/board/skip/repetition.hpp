#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "emu/board/board_bus.hpp"

namespace kitrig::emu::inline board {

// The state of a board but for its CPU, at the top of some loop. A board that comes back to a state
// will do the same again until something outside it changes. That covers polling loops, waits and
// the whole scan of an idle monitor, whatever their code.
class Landmark {
public:
    void set(BoardBus& bus, const std::vector<Edge>& edges);

    // For a CPU that is as it was at the landmark. If the rest is too, passes over all the whole
    // periods that end by `limit`, appends their edges, and returns true.
    bool repeat(BoardBus& bus, std::vector<Edge>& edges, Cycle limit) const;

private:
    Cycle cycle_ = 0;
    std::size_t edge_count_ = 0;
    std::uint64_t unpredictable_reads_ = 0;
    Ram ram_{0};
    CircuitState::Phase phase_;
    bool has_phase_ = false;
};

// Looks for a state that comes back, by Brent's method: the landmark moves up to the present after
// twice as many visits each time.
template <typename Cpu>
class RepetitionFinder {
public:
    void visit(const Cpu& cpu, BoardBus& bus, std::vector<Edge>& edges, Cycle limit) {
        const bool is_cpu_back = cpu.registers.pc == cpu_.registers.pc && cpu == cpu_;
        if ((is_cpu_back && landmark_.repeat(bus, edges, limit)) || ++visits_ == patience_) {
            cpu_ = cpu;
            landmark_.set(bus, edges);
            patience_ = std::min(2 * visits_ + least_patience, most_patience);
            visits_ = 0;
        }
    }

private:
    static constexpr int least_patience = 8;
    static constexpr int most_patience = 1 << 16;

    Cpu cpu_;
    Landmark landmark_;
    int visits_ = 0;
    int patience_ = least_patience;
};

}  // namespace kitrig::emu::inline board
