#pragma once

#include <concepts>
#include <cstdint>

namespace kitrig::emu::inline cpu {

// Which interrupt inputs are asserted.
using InterruptLines = std::uint8_t;
constexpr InterruptLines irq_line = 1;
constexpr InterruptLines firq_line = 2;
// Set from the falling edge of NMI until the CPU calls acknowledge_nmi().
constexpr InterruptLines nmi_edge = 4;

// What a CPU is plugged into. A CPU runs one instruction at a time and makes one call for each
// clock cycle, so a bus can keep its chips exact and still catch them up lazily.
template <typename T>
concept Bus = requires(T bus, std::uint16_t address, std::uint8_t data, int cycles_back) {
    { bus.fetch(address) } -> std::same_as<std::uint8_t>;  // the first byte of an instruction
    { bus.read(address) } -> std::same_as<std::uint8_t>;
    // Selects a device, but the data can reach no register. It need not be the true byte.
    { bus.dummy_read(address) } -> std::same_as<std::uint8_t>;
    bus.write(address, data);
    bus.idle();                    // the 6809's read of FFFF
    bus.release();                 // the bus is given up
    bus.unselected_read(address);  // the 6800's cycles with VMA low
    bus.unselected_write(address);

    // These two take no cycle. `cycles_back` is 0 for the cycle just made, and at most 3.
    { bus.interrupts(cycles_back) } -> std::same_as<InterruptLines>;
    bus.acknowledge_nmi();
};

}  // namespace kitrig::emu::inline cpu
