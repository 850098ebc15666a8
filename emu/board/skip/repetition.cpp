#include "emu/board/skip/repetition.hpp"

namespace kitrig::emu::inline board {
namespace {

// The edges from `first` on are one period.
void repeat_edges(std::vector<Edge>& edges, std::size_t first, Cycle period, Cycle times) {
    const std::size_t each = edges.size() - first;
    const std::size_t start = edges.size();
    edges.resize(start + each * times);
    for (std::size_t index = start; index < edges.size(); ++index) {
        edges[index] = {edges[index - each].cycle + period, edges[index - each].lines};
    }
}

}  // namespace

void Landmark::set(BoardBus& bus, const std::vector<Edge>& edges) {
    has_phase_ = bus.circuit().save_phase(bus.now(), phase_);
    cycle_ = bus.now();
    edge_count_ = edges.size();
    unpredictable_reads_ = bus.unpredictable_reads();
    ram_ = bus.ram();
}

bool Landmark::repeat(BoardBus& bus, std::vector<Edge>& edges, Cycle limit) const {
    const Cycle period = bus.now() - cycle_;
    if (!has_phase_ || period > limit - bus.now() ||
        bus.unpredictable_reads() != unpredictable_reads_ || bus.ram() != ram_) {
        return false;
    }
    const Cycle times = bus.circuit().repeat(phase_, period, bus.now(), limit);
    repeat_edges(edges, edge_count_, period, times);
    bus.pass_time_until(bus.now() + times * period);
    return times > 0;
}

}  // namespace kitrig::emu::inline board
