#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "emu/circuit/fault.hpp"

namespace kitrig::emu::inline board {

// When a healthy board first reads and changes each bit of its memory. Until then a board with a
// fault in that bit does exactly the same, so its run can start from a snapshot of the healthy one.
// Time is counted in stages, which the owner of the board marks off.
class MemoryUse {
public:
    using Stage = std::uint16_t;
    static constexpr Stage no_stage = std::numeric_limits<Stage>::max();

    explicit MemoryUse(const BoardSpec& spec);

    void begin_stage(Stage stage) { stage_ = stage; }

    void note_read(std::uint16_t address, std::uint8_t data) {
        note(address, read_low, ~data);
        note(address, read_high, data);
    }
    void note_write(std::uint16_t address, std::uint8_t before, std::uint8_t after) {
        note(address, fell, before & ~after);
        note(address, rose, after & ~before);
        note(address, written, 1);
    }

    // The first stage in which the fault can matter, or no_stage. Outside memory that is stage 0.
    Stage first_stage(const Fault& fault) const;

private:
    enum Event { read_low, read_high, fell, rose, written, event_count };

    struct Byte {
        std::array<std::uint8_t, event_count> seen{};
        std::array<std::array<Stage, 8>, event_count> first{};
    };

    void note(std::uint16_t address, Event event, std::uint8_t bits) {
        Byte& byte = bytes_[places_[address]];
        if ((bits & ~byte.seen[event]) != 0) {
            note_first(byte, event, bits);
        }
    }
    void note_first(Byte& byte, Event event, std::uint8_t bits) const;
    Stage first(std::uint16_t address, Event event, int bit) const;
    Stage first_read(std::uint16_t address) const;

    std::vector<std::uint32_t> places_;  // in bytes_, by address; mirrors share one
    std::vector<Byte> bytes_;
    Stage stage_ = 0;
};

}  // namespace kitrig::emu::inline board
