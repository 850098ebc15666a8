#include "emu/board/skip/delay_loop.hpp"

#include <algorithm>
#include <optional>

#include "emu/board/skip/loop_step.hpp"

namespace kitrig::emu::inline board {
namespace {

// One counting step, perhaps a comparison after it, any padding, and BNE back to the top.
struct DelayLoop {
    LoopStep count;
    std::uint16_t last_value = 0;  // of the counter
    std::uint16_t end = 0;         // the address after the branch
    Cycle round = 0;
};

template <typename Registers>
std::optional<DelayLoop> read_delay_loop(const Registers& registers, const BoardBus& bus) {
    constexpr int most_steps = 64;
    CodeReader code(bus, registers.pc);
    DelayLoop loop;
    bool is_zero_set = false;
    for (int steps = 0; steps < most_steps; ++steps) {
        const LoopStep step = read_loop_step(registers, code);
        const bool has_count = loop.count.role != LoopStep::Role::other;
        loop.round += step.cycles;
        if ((step.role == LoopStep::Role::count || step.role == LoopStep::Role::count_quiet) &&
            !has_count) {
            loop.count = step;
            is_zero_set = step.role == LoopStep::Role::count;
        } else if (step.role == LoopStep::Role::compare && has_count &&
                   step.counter == loop.count.counter) {
            loop.last_value = step.operand;
            is_zero_set = true;
        } else if (step.role != LoopStep::Role::pad) {
            loop.end = code.address();
            const bool closes = step.role == LoopStep::Role::repeat &&
                                static_cast<std::uint16_t>(loop.end + step.operand) == registers.pc;
            return closes && is_zero_set && code.is_plain() ? std::optional(loop) : std::nullopt;
        }
    }
    return std::nullopt;
}

// The rounds that surely end with the branch taken: those before the counter reaches or passes its
// last value.
Cycle sure_rounds(const DelayLoop& loop, unsigned value) {
    const unsigned mask = is_byte_counter(loop.count.counter) ? 0xFF : 0xFFFF;
    const unsigned step = loop.count.operand & mask;
    const bool counts_down = step > mask / 2;
    const unsigned distance = counts_down ? value - loop.last_value : loop.last_value - value;
    const unsigned stride = counts_down ? mask + 1 - step : step;
    return stride == 0 ? 0 : ((distance - 1) & mask) / stride;
}

// Where the counter is in RAM, unless it is unsound, unknown or a part of the loop's own code.
std::optional<std::size_t> counter_offset(const DelayLoop& loop, std::uint16_t top,
                                          const BoardBus& bus) {
    const Route route = bus.direct_route(loop.count.address);
    if (!route.is_ram() || bus.plain_byte(loop.count.address) < 0) {
        return std::nullopt;
    }
    for (std::uint16_t address = top; address != loop.end; ++address) {
        if (bus.direct_route(address).code == route.code) {
            return std::nullopt;
        }
    }
    return route.ram_offset();
}

template <typename Cpu>
bool skip_rounds(Cpu& cpu, BoardBus& bus, Cycle limit) {
    const std::optional<DelayLoop> loop = read_delay_loop(cpu.registers, bus);
    if (!loop || !cpu.runs_on_despite(bus.circuit().recent_interrupts(bus.now()))) {
        return loop.has_value();
    }
    const Cycle room = std::min(limit, bus.circuit().next_event()) - bus.now();
    const auto advanced = [&](unsigned value) {
        Cycle rounds = sure_rounds(*loop, value);
        if ((rounds + 1) * loop->round > room) {
            rounds = std::max<Cycle>(room / loop->round - 1, 0);
        }
        bus.pass_time_until(bus.now() + rounds * loop->round);
        return value + rounds * loop->count.operand;
    };
    const CountPlace counter = loop->count.counter;
    if (counter != CountPlace::memory) {
        set_counter(cpu.registers, counter, advanced(counter_value(cpu.registers, counter)));
    } else if (const auto offset = counter_offset(*loop, cpu.registers.pc, bus)) {
        bus.ram().store(*offset, advanced(bus.ram().bytes()[*offset]));
    }
    return true;
}

}  // namespace

bool skip_delay_loop(M6800& cpu, BoardBus& bus, Cycle limit) {
    return skip_rounds(cpu, bus, limit);
}

bool skip_delay_loop(M6809& cpu, BoardBus& bus, Cycle limit) {
    return skip_rounds(cpu, bus, limit);
}

}  // namespace kitrig::emu::inline board
