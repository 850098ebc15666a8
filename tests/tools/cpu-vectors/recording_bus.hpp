#pragma once

#include <cstdint>
#include <vector>

#include "emu/cpu/bus.hpp"

namespace kitrig::test {

struct BusCycle {
    // The 6800 makes the unselected kinds, with VMA low.
    enum class Kind { read, write, unselected_read, unselected_write, released };

    Kind kind = Kind::released;
    std::uint16_t address = 0;
    std::uint8_t data = 0;
};

// One interrupt input is low in the cycles from `from` to `to` - 1.
struct Pulse {
    emu::InterruptLines line = 0;
    int from = 0;
    int to = 0;
};

// 64 KiB of plain RAM that notes every cycle.
class RecordingBus {
public:
    std::vector<std::uint8_t> memory = std::vector<std::uint8_t>(0x10000);
    std::vector<Pulse> pulses;
    std::vector<BusCycle> cycles;
    std::vector<std::uint16_t> used_reads;  // those whose data the CPU took

    std::uint8_t fetch(std::uint16_t address) { return read(address); }
    std::uint8_t read(std::uint16_t address) {
        used_reads.push_back(address);
        return dummy_read(address);
    }
    std::uint8_t dummy_read(std::uint16_t address) {
        cycles.push_back({BusCycle::Kind::read, address, memory[address]});
        return memory[address];
    }
    void write(std::uint16_t address, std::uint8_t data) {
        memory[address] = data;
        cycles.push_back({BusCycle::Kind::write, address, data});
    }
    void unselected_read(std::uint16_t address) {
        cycles.push_back({BusCycle::Kind::unselected_read, address});
    }
    void unselected_write(std::uint16_t address) {
        cycles.push_back({BusCycle::Kind::unselected_write, address});
    }
    void idle() { dummy_read(0xFFFF); }
    void release() { cycles.emplace_back(); }

    int now() const { return static_cast<int>(cycles.size()); }

    emu::InterruptLines interrupts(int cycles_back) const {
        const int cycle = now() - 1 - cycles_back;
        emu::InterruptLines lines = 0;
        for (const Pulse& pulse : pulses) {
            const bool lasts =
                pulse.line == emu::nmi_edge ? pulse.from >= nmi_acknowledged_at_ : cycle < pulse.to;
            lines |= pulse.from <= cycle && lasts ? pulse.line : 0;
        }
        return lines;
    }
    void acknowledge_nmi() { nmi_acknowledged_at_ = now(); }

private:
    int nmi_acknowledged_at_ = 0;
};

}  // namespace kitrig::test
