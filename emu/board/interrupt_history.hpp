#pragma once

#include <algorithm>
#include <cstdint>

#include "emu/base/signals.hpp"
#include "emu/cpu/bus.hpp"

namespace kitrig::emu::inline board {

// The CPU's interrupt inputs over the last few cycles, since it acts on what it sampled earlier.
class InterruptHistory {
public:
    InterruptLines latest() const { return cycles_ & 0xFF; }
    Cycle changed_at() const { return changed_at_; }
    // Whether all that is remembered at `now` equals latest().
    bool is_settled(Cycle now) const { return now - changed_at_ >= depth; }

    InterruptLines during(Cycle cycle) const {
        return (cycles_ >> (8 * std::clamp<Cycle>(changed_at_ - cycle, 0, depth - 1))) & 0xFF;
    }

    // `from` never goes back.
    void set(Cycle from, InterruptLines lines) {
        for (Cycle age = std::min(from - changed_at_, depth); age > 0; --age) {
            cycles_ = (cycles_ << 8) | latest();
        }
        cycles_ = (cycles_ & ~std::uint64_t{0xFF}) | lines;
        changed_at_ = from;
    }

    void forget_nmi() { cycles_ &= ~(nmi_edge * every_cycle); }

private:
    static constexpr Cycle depth = 8;
    static constexpr std::uint64_t every_cycle = 0x0101010101010101;

    std::uint64_t cycles_ = 0;  // byte n holds the lines of cycle changed_at_ - n
    Cycle changed_at_ = 0;
};

}  // namespace kitrig::emu::inline board
