#pragma once

#include <cstdint>
#include <vector>

#include "emu/board/skip/delay_loop.hpp"
#include "emu/board/skip/repetition.hpp"

namespace kitrig::emu::inline board {

// Leaves the board and `edges` exactly as stepping until now() >= limit would. No contact may
// change before `limit`. The CPU reaches `bus` through `cpu_bus`, which may be the same.
template <typename Cpu, typename CpuBus>
[[gnu::always_inline]] inline void run_skipping_loops(Cpu& cpu, CpuBus& cpu_bus, BoardBus& bus,
                                                      std::vector<Edge>& edges, Cycle limit) {
    RepetitionFinder<Cpu> repetitions;
    // Code seldom changes, and a skip that is missed costs only time.
    int last_other_loop = -1;
    while (bus.now() < limit) {
        const std::uint16_t before = cpu.registers.pc;
        cpu.step(cpu_bus);
        // Every loop has a step that does not move forward, and a wait has no other.
        if (cpu.registers.pc <= before && bus.now() < limit) {
            repetitions.visit(cpu, bus, edges, limit);
            if (cpu.registers.pc != last_other_loop && !skip_delay_loop(cpu, bus, limit)) {
                last_other_loop = cpu.registers.pc;
            }
        }
    }
}

}  // namespace kitrig::emu::inline board
