#pragma once

#include <cstdint>

#include "emu/board/board_bus.hpp"
#include "emu/cpu/m6800.hpp"
#include "emu/cpu/m6809.hpp"

namespace kitrig::emu::inline board {

// What a delay loop can count in. Registers have the 6809's numbers.
enum class CountPlace : std::uint8_t { d, x, y, u, s, a = 8, b, memory };

constexpr bool is_byte_counter(CountPlace counter) {
    return counter >= CountPlace::a;
}

// One instruction, as a step of a delay loop.
struct LoopStep {
    enum class Role : std::uint8_t {
        other,        // has no place in a delay loop
        pad,          // only takes time
        count,        // adds `operand` to the counter, and sets Z by the sum
        count_quiet,  // the same, but leaves the flags alone
        compare,      // sets Z if the counter equals `operand`
        repeat        // branches by `operand` unless Z is set
    };

    Role role = Role::other;
    std::uint8_t cycles = 0;
    CountPlace counter = CountPlace::a;
    std::uint16_t operand = 0;
    std::uint16_t address = 0;  // of a counter in memory
};

// Reads a program without making bus cycles.
class CodeReader {
public:
    CodeReader(const BoardBus& bus, std::uint16_t address) : bus_(bus), address_(address) {}

    std::uint8_t byte() {
        const int data = bus_.plain_byte(address_++);
        is_plain_ = is_plain_ && data >= 0;
        return data;
    }
    std::uint16_t word() {
        const std::uint8_t high = byte();
        return make_word(high, byte());
    }

    std::uint16_t address() const { return address_; }
    // False once a byte has come from anywhere but sound, known memory.
    bool is_plain() const { return is_plain_; }

private:
    const BoardBus& bus_;
    std::uint16_t address_;
    bool is_plain_ = true;
};

LoopStep read_loop_step(const M6800Registers& registers, CodeReader& code);
LoopStep read_loop_step(const M6809Registers& registers, CodeReader& code);

// For a counter that read_loop_step() has named, unless it is in memory.
std::uint16_t counter_value(const M6800Registers& registers, CountPlace counter);
std::uint16_t counter_value(const M6809Registers& registers, CountPlace counter);
void set_counter(M6800Registers& registers, CountPlace counter, std::uint16_t value);
void set_counter(M6809Registers& registers, CountPlace counter, std::uint16_t value);

}  // namespace kitrig::emu::inline board
