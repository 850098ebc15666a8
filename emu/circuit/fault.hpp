#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "emu/base/signals.hpp"
#include "emu/circuit/board_spec.hpp"
#include "emu/circuit/nets.hpp"

namespace kitrig::emu::inline circuit {

struct StuckNet {
    Net net;
    bool level = false;

    bool operator==(const StuckNet&) const = default;
};

// Two nets of one group are joined, and low wins.
struct BridgedNets {
    Net first;
    Net second;

    bool operator==(const BridgedNets&) const = default;
};

struct StuckContact {
    Contact contact = 0;
    bool closed = false;

    bool operator==(const StuckContact&) const = default;
};

// While closed, it drops out for spells of some thousand cycles.
struct IntermittentContact {
    Contact contact = 0;

    bool operator==(const IntermittentContact&) const = default;
};

// A missing chip leaves the data bus floating. A dead one pulls it low while it is selected.
struct BrokenChip {
    BusChip chip = 0;
    bool is_missing = false;

    bool operator==(const BrokenChip&) const = default;
};

struct StuckRamBit {
    std::uint16_t address = 0;
    int bit = 0;
    bool level = false;

    bool operator==(const StuckRamBit&) const = default;
};

// A transition fault: the bit does not change to `level` within a write.
struct SlowRamBit {
    std::uint16_t address = 0;
    int bit = 0;
    bool level = false;

    bool operator==(const SlowRamBit&) const = default;
};

// A write that changes the aggressor to its level also gives the victim its own.
struct CoupledRamBits {
    StuckRamBit aggressor;
    StuckRamBit victim;

    bool operator==(const CoupledRamBits&) const = default;
};

// Both addresses reach the byte of the first, which is the lower.
struct AliasedRamBytes {
    std::uint16_t first = 0;
    std::uint16_t second = 0;

    bool operator==(const AliasedRamBytes&) const = default;
};

struct FlippedRomBit {
    std::uint16_t address = 0;
    int bit = 0;

    bool operator==(const FlippedRomBit&) const = default;
};

struct WrongClock {
    double factor = 1;

    bool operator==(const WrongClock&) const = default;
};

struct WrongTrace {
    Cycle cycles = 0;  // 0: the counter never fires

    bool operator==(const WrongTrace&) const = default;
};

// A new kind needs a struct here, its id in fault.cpp and fault_id.cpp, and its effect in
// fault_effects.cpp.
struct Fault {
    std::variant<StuckNet, BridgedNets, StuckContact, IntermittentContact, BrokenChip, StuckRamBit,
                 SlowRamBit, CoupledRamBits, AliasedRamBytes, FlippedRomBit, WrongClock, WrongTrace>
        kind;

    bool operator==(const Fault&) const = default;
};

// Throws std::invalid_argument, which names the id, the cause and the valid forms.
Fault parse_fault(std::string_view id, const BoardSpec& spec);

// The one spelling of the fault that reports use.
std::string fault_id(const Fault& fault, const BoardSpec& spec);

// The product of the clock faults. A board counts only cycles, so its bench applies this.
double clock_factor(std::span<const Fault> faults);

}  // namespace kitrig::emu::inline circuit
