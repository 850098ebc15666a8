#include "emu/cpu/m6800.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/tools/cpu-vectors/recording_bus.hpp"

using namespace kitrig::emu;

namespace {

// The code is at 1000 and NOPs follow it. Each vector FFFx points to 2x00.
struct Machine6800 {
    kitrig::test::RecordingBus bus;
    M6800 cpu;

    bool is_waiting() const { return !cpu.runs_on_despite(0) && !cpu.undefined_opcode_address(); }

    explicit Machine6800(const std::vector<std::uint8_t>& code) {
        std::fill_n(bus.memory.begin() + 0x1000, 0x2000, 0x01);
        std::copy(code.begin(), code.end(), bus.memory.begin() + 0x1000);
        for (int offset = 8; offset < 16; offset += 2) {
            bus.memory[0xFFF0 + offset] = 0x20 + offset;
        }
        cpu.registers.pc = 0x1000;
        cpu.registers.sp = 0x8000;
    }

    Machine6800& run(int cycles) {
        while (bus.now() < cycles) {
            cpu.step(bus);
        }
        return *this;
    }

    // A letter a cycle. R and W have VMA high, r and w have it low, and z is a released bus.
    std::string kinds() const {
        std::string letters;
        for (const auto& cycle : bus.cycles) {
            letters += std::string("RWrwz").at(static_cast<std::size_t>(cycle.kind));
        }
        return letters;
    }
};

}  // namespace

TEST_CASE("the 6800 selects no device in its internal cycles") {
    CHECK(Machine6800({0x09}).run(1).kinds() == "RRrr");                   // DEX
    CHECK(Machine6800({0xB7, 0x40, 0x00}).run(1).kinds() == "RRRrW");      // STAA
    CHECK(Machine6800({0x6D, 0x00}).run(1).kinds() == "RRrrRrw");          // TST 0,X
    CHECK(Machine6800({0x7F, 0x40, 0x00}).run(1).kinds() == "RRRRrW");     // CLR
    CHECK(Machine6800({0xBD, 0x40, 0x00}).run(1).kinds() == "RRRRWWrrR");  // JSR
}

TEST_CASE("the 6800 has 197 opcodes, and stands still at any other until reset") {
    int defined = 0;
    for (int opcode = 0; opcode < 256; ++opcode) {
        Machine6800 machine({static_cast<std::uint8_t>(opcode)});
        if (!machine.run(1).cpu.undefined_opcode_address()) {
            ++defined;
            continue;
        }
        machine.bus.pulses = {{nmi_edge, 3, 4}};
        CHECK(machine.run(30).cpu.undefined_opcode_address() == 0x1000);
        machine.cpu.reset(machine.bus);
        CHECK(machine.cpu.registers.pc == 0x2E00);
        CHECK(machine.cpu.registers.cc == 0xD0);
        CHECK_FALSE(machine.cpu.undefined_opcode_address());
    }
    CHECK(defined == 197);
}

TEST_CASE("the 6800's CPX takes N and V from the high bytes, and keeps C") {
    Machine6800 machine({0x8C, 0x12, 0x01});
    machine.cpu.registers.x = 0x1200;
    CHECK(machine.run(1).cpu.registers.cc == 0xC0);
}

TEST_CASE("the 6800 takes an NMI that comes in an instruction's last cycle") {
    Machine6800 machine({});
    machine.bus.pulses = {{nmi_edge, 1, 2}};
    CHECK(machine.run(3).kinds() == "RRRRWWWWWWWrRR");
    CHECK(machine.cpu.registers.pc == 0x2C00);
    CHECK(machine.bus.memory[0x8000] == 0x01);
}

TEST_CASE("the 6800 runs one more instruction after CLI") {
    Machine6800 machine({0x0E});
    machine.cpu.registers.cc |= flag::irq_mask;
    machine.bus.pulses = {{irq_line, 0, 100}};
    CHECK(machine.run(5).cpu.registers.pc == 0x2800);
    CHECK(machine.bus.memory[0x8000] == 0x02);
}

TEST_CASE("WAI reads its vector three cycles after the request") {
    Machine6800 machine({0x3E});
    machine.bus.pulses = {{irq_line, 11, 100}};
    CHECK(machine.run(10).is_waiting());
    CHECK(machine.run(14).kinds() == "RRWWWWWWWzzzrrRR");
    CHECK(machine.cpu.registers.pc == 0x2800);
}
