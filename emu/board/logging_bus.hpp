#pragma once

#include <cstdint>
#include <vector>

#include "emu/board/board_bus.hpp"

namespace kitrig::emu::inline board {

struct BusRead {
    std::uint16_t address = 0;
    std::uint8_t data = 0;
    bool is_opcode = false;
};

// A board's bus that also lists every read whose data counts.
class LoggingBus {
public:
    LoggingBus(BoardBus& bus, std::vector<BusRead>& reads) : bus_(bus), reads_(reads) {}

    // Out of line, since the CPU would otherwise repeat them in every instruction.
    [[gnu::noinline]] std::uint8_t fetch(std::uint16_t address) {
        return reads_.emplace_back(BusRead{address, bus_.fetch(address), true}).data;
    }
    [[gnu::noinline]] std::uint8_t read(std::uint16_t address) {
        return reads_.emplace_back(BusRead{address, bus_.read(address), false}).data;
    }
    [[gnu::noinline]] std::uint8_t dummy_read(std::uint16_t address) {
        return bus_.dummy_read(address);
    }
    [[gnu::noinline]] void write(std::uint16_t address, std::uint8_t data) {
        bus_.write(address, data);
    }

    void idle() { bus_.idle(); }
    void release() { bus_.release(); }
    void unselected_read(std::uint16_t address) { bus_.unselected_read(address); }
    void unselected_write(std::uint16_t address) { bus_.unselected_write(address); }
    InterruptLines interrupts(int cycles_back) { return bus_.interrupts(cycles_back); }
    void acknowledge_nmi() { bus_.acknowledge_nmi(); }
    Cycle now() const { return bus_.now(); }

private:
    BoardBus& bus_;
    std::vector<BusRead>& reads_;
};

static_assert(Bus<LoggingBus>);

}  // namespace kitrig::emu::inline board
