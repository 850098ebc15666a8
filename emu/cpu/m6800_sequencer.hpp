#pragma once

#include <cstdint>

#include "emu/cpu/alu.hpp"
#include "emu/cpu/bus.hpp"

namespace kitrig::emu::inline cpu {

struct M6800Registers {
    static constexpr std::uint8_t unused_flags = 0xC0;  // always 1

    std::uint8_t a = 0;
    std::uint8_t b = 0;
    std::uint8_t cc = unused_flags;
    std::uint16_t x = 0;
    std::uint16_t sp = 0;
    std::uint16_t pc = 0;

    bool operator==(const M6800Registers&) const = default;
};

namespace m6800 {

// After CLI or TAP has cleared the mask, IRQ waits for one more instruction. A stopped CPU has met
// an undefined opcode, and its PC holds that opcode's address.
enum class Activity : std::uint8_t { running, just_unmasked, in_wai, stopped };

struct State {
    M6800Registers registers;
    Activity activity = Activity::running;

    bool operator==(const State&) const = default;
};

// Numbered by bits 5 and 4 of the opcodes from 60 up.
enum class Mode { immediate, direct, indexed, extended };

// The runs of bus cycles that instructions are made of. A pair of references, passed by value.
template <Bus B>
struct Sequencer {
    State& state;
    B& bus;

    M6800Registers& registers() const { return state.registers; }

    [[gnu::always_inline]] std::uint8_t next_byte() const { return bus.read(registers().pc++); }
    [[gnu::always_inline]] void look_ahead() const { bus.dummy_read(registers().pc); }

    [[gnu::always_inline]] std::uint16_t read_word(std::uint16_t address) const {
        const std::uint8_t high = bus.read(address);
        return make_word(high, bus.read(address + 1));
    }

    // The adder is a byte wide, so the bus shows the sum before its carry.
    [[gnu::always_inline]] std::uint16_t add_offset(std::uint16_t base,
                                                    std::uint16_t offset) const {
        const std::uint16_t sum = base + offset;
        bus.unselected_read(base);
        bus.unselected_read(make_word(high_byte(base), low_byte(sum)));
        return sum;
    }

    // A 16-bit register passes through the address incrementer, and so shows on the bus.
    [[gnu::always_inline]] std::uint16_t count(std::uint16_t value, int step) const {
        bus.unselected_read(value);
        bus.unselected_read(value + step);
        return value + step;
    }

    // Makes the cycles between an opcode and its operand, and gives the operand's address.
    template <Mode mode>
    [[gnu::always_inline]] std::uint16_t locate(int operand_bytes = 1) const {
        if constexpr (mode == Mode::immediate) {
            registers().pc += operand_bytes;
            return registers().pc - operand_bytes;
        } else if constexpr (mode == Mode::direct) {
            return next_byte();
        } else if constexpr (mode == Mode::indexed) {
            return add_offset(registers().x, next_byte());
        } else {
            const std::uint8_t high = next_byte();
            return make_word(high, next_byte());
        }
    }

    [[gnu::always_inline]] void show_stack() const { bus.unselected_read(registers().sp); }
    [[gnu::always_inline]] void push(std::uint8_t data) const { bus.write(registers().sp--, data); }
    [[gnu::always_inline]] std::uint8_t pull() const { return bus.read(++registers().sp); }

    void push_word(std::uint16_t value) const {
        push(low_byte(value));
        push(high_byte(value));
    }

    std::uint16_t pull_word() const {
        const std::uint8_t high = pull();
        return make_word(high, pull());
    }
};

}  // namespace m6800
}  // namespace kitrig::emu::inline cpu
