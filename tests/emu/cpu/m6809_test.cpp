#include "emu/cpu/m6809.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "tests/tools/cpu-vectors/recording_bus.hpp"

using namespace kitrig::emu;
using kitrig::test::BusCycle;

namespace {

using Code = std::vector<std::uint8_t>;
using Addresses = std::vector<std::uint16_t>;

constexpr std::uint16_t origin = 0x1000;
constexpr std::uint16_t stack_top = 0x8000;
constexpr std::uint8_t nop = 0x12;
constexpr int for_good = 1000;

// Each vector FFFx points to 2x00. NOPs follow the code.
struct Machine {
    kitrig::test::RecordingBus bus;
    M6809 cpu;

    bool is_waiting() const { return !cpu.runs_on_despite(0) && !cpu.undefined_opcode_address(); }

    explicit Machine(const Code& code) {
        std::fill_n(bus.memory.begin() + origin, 0x2000, nop);
        std::copy(code.begin(), code.end(), bus.memory.begin() + origin);
        for (int offset = 2; offset < 16; offset += 2) {
            bus.memory[0xFFF0 + offset] = 0x20 + offset;
        }
        cpu.registers.pc = origin;
        cpu.registers.s = stack_top;
    }

    Machine& step(int count = 1) {
        for (int done = 0; done < count; ++done) {
            cpu.step(bus);
        }
        return *this;
    }

    Addresses addresses() const {
        Addresses result;
        for (const BusCycle& cycle : bus.cycles) {
            result.push_back(cycle.address);
        }
        return result;
    }
};

// Tries all values of the byte after `start`. The 00 after that is a valid postbyte of any kind.
int count_defined(const Code& start) {
    int defined = 0;
    for (int byte = 0; byte < 256; ++byte) {
        Code code = start;
        code.insert(code.end(), {static_cast<std::uint8_t>(byte), 0x00});
        const auto address = Machine(code).step().cpu.undefined_opcode_address();
        CHECK(address.value_or(origin) == origin);
        defined += address ? 0 : 1;
    }
    return defined;
}

}  // namespace

TEST_CASE("instructions take the datasheet's cycles") {
    const std::vector<std::pair<Code, int>> examples{
        {{0x12}, 2},        {{0x86}, 2},        {{0x96}, 4},       {{0xB6}, 5},
        {{0x0C}, 6},        {{0x7D}, 7},        {{0xC3}, 4},       {{0xFD}, 6},
        {{0x10, 0xB3}, 8},  {{0x20}, 3},        {{0x16}, 5},       {{0x10, 0x26}, 6},
        {{0x10, 0x27}, 5},  {{0x8D}, 7},        {{0x17}, 9},       {{0xBD}, 8},
        {{0x39}, 5},        {{0x3A}, 3},        {{0x3D}, 11},      {{0x3F}, 19},
        {{0x11, 0x3F}, 20}, {{0x3B}, 6},        {{0x1E}, 8},       {{0x1F}, 6},
        {{0x34, 0xFF}, 17}, {{0x37, 0x06}, 7},  {{0xA6, 0x84}, 4}, {{0xA6, 0x1F}, 5},
        {{0xA6, 0x80}, 6},  {{0xA6, 0x83}, 7},  {{0xA6, 0x8B}, 8}, {{0xA6, 0x8D}, 9},
        {{0xA6, 0x9F}, 9},  {{0xA6, 0x99}, 11}, {{0x30, 0x88}, 5}};
    for (const auto& example : examples) {
        CAPTURE(int{example.first.front()});
        CAPTURE(int{example.first.back()});
        CHECK(Machine(example.first).step().bus.now() == example.second);
    }
}

TEST_CASE("CLR reads its operand, but does not use it") {
    Machine machine({0x7F, 0x40, 0x00});
    machine.step();
    CHECK(machine.addresses() == Addresses{0x1000, 0x1001, 0x1002, 0xFFFF, 0x4000, 0xFFFF, 0x4000});
    CHECK(machine.bus.cycles.back().kind == BusCycle::Kind::write);
    CHECK(machine.bus.used_reads == Addresses{0x1000, 0x1001, 0x1002});
}

TEST_CASE("a subroutine sums a table") {
    Machine machine({0x30, 0x8C, 0x0D,  // LEAX table,PCR
                     0xC6, 0x03,        // LDB #3
                     0x8D, 0x02,        // BSR sum
                     0x20, 0xFE,        // BRA *
                     0xAB, 0x80,        // sum: ADDA ,X+
                     0x5A,              // DECB
                     0x26, 0xFB,        // BNE sum
                     0x39, nop,         // RTS
                     7, 20, 100});
    const M6809Registers& registers = machine.step(20).cpu.registers;
    CHECK(registers.a == 127);
    CHECK(registers.pc == 0x1007);
    CHECK(registers.s == stack_top);
}

TEST_CASE("exactly the datasheet's opcodes and postbytes are defined") {
    CHECK(count_defined({}) == 221);
    CHECK(count_defined({0x10}) == 38);
    CHECK(count_defined({0x11}) == 9);
    CHECK(count_defined({0xA6}) == 217);
    CHECK(count_defined({0x10, 0xAE}) == 217);
    CHECK(count_defined({0x1E}) == 6 * 6 + 4 * 4);
}

TEST_CASE("only reset moves a CPU that met an undefined opcode") {
    Machine machine({0x01});
    machine.cpu.arm_nmi();
    machine.cpu.registers.dp = 5;
    machine.bus.pulses = {{nmi_edge, 2, 3}, {irq_line, 2, for_good}};
    CHECK(machine.step(10).cpu.undefined_opcode_address() == origin);
    machine.cpu.reset(machine.bus);
    CHECK(!machine.cpu.undefined_opcode_address());
    CHECK(machine.step().cpu.registers == M6809Registers{.cc = 0x50, .s = stack_top, .pc = 0x2E01});
}

TEST_CASE("each interrupt has its own vector, masks and frame") {
    struct Example {
        InterruptLines line;
        int pc, cc, stacked, cycles;
    };
    for (const Example example : {Example{irq_line, 0x2800, 0x90, 12, 19},
                                  {firq_line, 0x2600, 0x50, 3, 10},
                                  {nmi_edge, 0x2C00, 0xD0, 12, 19}}) {
        Machine machine({});
        machine.cpu.arm_nmi();
        machine.bus.pulses = {{irq_line, 0, 30}, {example.line, 0, 30}};
        machine.bus.memory[example.pc] = 0x3B;  // RTI
        const M6809Registers& registers = machine.step(2).cpu.registers;
        CHECK(registers.pc == example.pc);
        CHECK(registers.cc == example.cc);
        CHECK(registers.s == stack_top - example.stacked);
        CHECK(machine.bus.now() == 2 + example.cycles);
        CHECK(machine.step().cpu.registers.pc == origin + 1);
        CHECK(registers.s == stack_top);
    }
}

TEST_CASE("IRQ in an instruction's last cycle waits for one more instruction") {
    Machine machine({});
    machine.bus.pulses = {{irq_line, 1, for_good}};
    CHECK(machine.step(2).cpu.registers.pc == origin + 2);
    CHECK(machine.step().cpu.registers.pc == 0x2800);
}

TEST_CASE("NMI is lost until S has been loaded") {
    Machine machine({nop, 0x10, 0xCE, 0x70, 0x00});
    machine.bus.pulses = {{nmi_edge, 0, 1}, {nmi_edge, 8, 9}};
    CHECK(machine.step(4).cpu.registers.pc == origin + 7);
    CHECK(machine.step().cpu.registers.pc == 0x2C00);
    CHECK(machine.step().cpu.registers.pc == 0x2C01);
}

TEST_CASE("a masked request ends SYNC") {
    Machine machine({0x13});
    machine.cpu.registers.cc = flag::irq_mask;
    machine.bus.pulses = {{irq_line, 20, for_good}};
    CHECK(machine.step(15).is_waiting());
    CHECK(machine.bus.cycles.back().kind == BusCycle::Kind::released);
    CHECK(!machine.step(10).is_waiting());
    CHECK(machine.cpu.registers.s == stack_top);
}

TEST_CASE("CWAI stacks everything, even for FIRQ, and ignores a masked request") {
    Machine machine({0x3C, 0xBF});
    machine.cpu.registers.cc = 0x50;
    machine.bus.pulses = {{irq_line, 0, for_good}, {firq_line, 30, for_good}};
    CHECK(machine.step(17).is_waiting());
    CHECK(machine.step().cpu.registers.pc == 0x2600);
    CHECK(machine.cpu.registers.s == stack_top - 12);
    CHECK(machine.bus.memory[stack_top - 12] == 0x90);
}

TEST_CASE("register bytes carry all but PC") {
    M6809 cpu;
    cpu.registers = {1, 2, 3, 4, 0x0506, 0x0708, 0x090A, 0x0B0C, 0};
    M6809 copy;
    CHECK(copy != cpu);
    copy.set_register_bytes(cpu.register_bytes());
    CHECK(copy == cpu);
}
