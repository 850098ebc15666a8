#pragma once

#include <array>
#include <cstdint>

#include "emu/cpu/bus.hpp"
#include "emu/cpu/m6809_state.hpp"

namespace kitrig::emu::inline cpu::m6809 {

// Postbytes of the push and pull instructions.
constexpr std::uint8_t stack_cc = 0x01;
constexpr std::uint8_t stack_pc = 0x80;
constexpr std::uint8_t stack_all = 0xFF;

// The runs of bus cycles that instructions are made of. A pair of references, passed by value.
template <Bus B>
struct Sequencer {
    State& state;
    B& bus;

    M6809Registers& registers() const { return state.registers; }

    [[gnu::always_inline]] std::uint8_t next_byte() const { return bus.read(registers().pc++); }

    [[gnu::always_inline]] std::uint16_t next_word() const {
        const std::uint8_t high = next_byte();
        return make_word(high, next_byte());
    }

    // The CPU reads on in the program while it decodes, and drops what it gets.
    [[gnu::always_inline]] void look_ahead(int distance = 0) const {
        bus.dummy_read(registers().pc + distance);
    }

    [[gnu::always_inline]] void idle(int cycles = 1) const {
        for (int cycle = 0; cycle < cycles; ++cycle) {
            bus.idle();
        }
    }

    [[gnu::always_inline]] std::uint16_t read_word(std::uint16_t address) const {
        const std::uint8_t high = bus.read(address);
        return make_word(high, bus.read(address + 1));
    }

    [[gnu::always_inline]] void write_word(std::uint16_t address, std::uint16_t value) const {
        bus.write(address, high_byte(value));
        bus.write(address + 1, low_byte(value));
    }

    [[gnu::always_inline]] void push_word(std::uint16_t& stack, std::uint16_t value) const {
        bus.write(--stack, low_byte(value));
        bus.write(--stack, high_byte(value));
    }

    [[gnu::always_inline]] std::uint16_t pull_word(std::uint16_t& stack) const {
        const std::uint8_t high = bus.read(stack++);
        return make_word(high, bus.read(stack++));
    }

    // `stack_name` is S or U.
    void push(Register stack_name, std::uint8_t postbyte) const {
        std::uint16_t& stack = stack_pointer(stack_name);
#pragma GCC unroll 8
        for (int bit = 7; bit >= 0; --bit) {
            if ((postbyte >> bit & 1) == 0) {
                continue;
            }
            const std::uint16_t value = registers().get(stacked_register(bit, stack_name));
            if (bit >= first_word_bit) {
                push_word(stack, value);
            } else {
                bus.write(--stack, value);
            }
        }
    }

    // Ends with the read of one byte too many.
    void pull(Register stack_name, std::uint8_t postbyte) const {
        std::uint16_t& stack = stack_pointer(stack_name);
#pragma GCC unroll 8
        for (int bit = 0; bit < 8; ++bit) {
            if ((postbyte >> bit & 1) != 0) {
                state.load(stacked_register(bit, stack_name),
                           bit >= first_word_bit ? pull_word(stack) : bus.read(stack++));
            }
        }
        bus.dummy_read(stack);
    }

    std::uint16_t& stack_pointer(Register name) const {
        return name == Register::s ? registers().s : registers().u;
    }

    // Stops at an undefined instruction, of which `bytes_read` have been read.
    void stop(int bytes_read) const {
        registers().pc -= bytes_read;
        state.activity = Activity::stopped;
    }

private:
    static constexpr int first_word_bit = 4;

    static constexpr Register stacked_register(int bit, Register stack_name) {
        using enum M6809Registers::Name;
        return std::array{cc, a, b, dp, x, y, stack_name == s ? u : s, pc}[bit];
    }
};

}  // namespace kitrig::emu::inline cpu::m6809
