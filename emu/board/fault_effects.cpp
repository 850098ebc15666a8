#include "emu/board/fault_effects.hpp"

#include <stdexcept>

namespace kitrig::emu::inline board {
namespace {

struct FaultInjector {
    FaultEffects& effects;
    const BoardSpec& spec;

    WireFaults& wires(Net net) const {
        switch (net.group) {
            case Net::Group::address: return effects.address;
            case Net::Group::data: return effects.data;
            default: return effects.nets;
        }
    }

    FaultEffects::RamBit ram_bit(const StuckRamBit& cell) const {
        const auto offset = spec.ram_offset(cell.address);
        if (!offset) {
            throw std::invalid_argument("a RAM fault outside RAM");
        }
        return {*offset, static_cast<std::uint8_t>(1U << cell.bit), cell.level};
    }

    void stick_control(ControlLine line, bool level) const {
        switch (line) {
            case ControlLine::read_write: effects.read_write = level; break;
            case ControlLine::clock: effects.is_cpu_stopped = true; break;
            case ControlLine::halt: effects.is_cpu_stopped |= !level; break;
            case ControlLine::vma:
                effects.is_vma_high = level;
                if (!level) {
                    effects.never_selected = chips_of(spec);
                }
        }
    }

    void operator()(const StuckNet& fault) const {
        if (fault.net.group == Net::Group::select) {
            (fault.level ? effects.never_selected : effects.always_selected)
                .push_back(fault.net.index);
        } else if (fault.net.group == Net::Group::control) {
            stick_control(static_cast<ControlLine>(fault.net.index), fault.level);
        } else if (fault.net == Net{Net::Group::circuit, spec.circuit.cpu.nets.at(reset_pin)}) {
            effects.contacts.stick(reset_contact, !fault.level);
        } else {
            wires(fault.net).stick(fault.net.index, fault.level);
        }
    }
    void operator()(const BridgedNets& fault) const {
        wires(fault.first).bridge(fault.first.index, fault.second.index);
    }
    void operator()(const StuckContact& fault) const {
        effects.contacts.stick(fault.contact, fault.closed);
    }
    void operator()(const IntermittentContact& fault) const {
        effects.intermittent_contacts |= contact_bit(fault.contact);
    }
    void operator()(const BrokenChip& fault) const {
        effects.is_cpu_stopped |= fault.chip == cpu_chip;
        (fault.is_missing ? effects.never_selected : effects.dead_chips).push_back(fault.chip);
    }
    void operator()(const StuckRamBit& fault) const {
        effects.unsound_ram.push_back(effects.stuck_bits.emplace_back(ram_bit(fault)).offset);
    }
    void operator()(const SlowRamBit& fault) const {
        effects.slow_bits.push_back(ram_bit({fault.address, fault.bit, fault.level}));
        effects.unsound_ram.push_back(effects.slow_bits.back().offset);
    }
    void operator()(const CoupledRamBits& fault) const {
        effects.coupled_bits.emplace_back(ram_bit(fault.aggressor), ram_bit(fault.victim));
        effects.unsound_ram.push_back(effects.coupled_bits.back().first.offset);
    }
    void operator()(const AliasedRamBytes& fault) const { effects.aliases.push_back(fault); }
    void operator()(const FlippedRomBit& fault) const { effects.rom_bits.push_back(fault); }
    void operator()(const WrongClock& /*fault*/) const {}  // the same cycles, at another pace
    void operator()(const WrongTrace& fault) const { effects.trace_cycles = fault.cycles; }
};

}  // namespace

void WireFaults::stick(int wire, bool level) {
    (level ? stuck_high : stuck_low) |= std::uint64_t{1} << wire;
}

void WireFaults::bridge(int first, int second) {
    const std::uint64_t pair = (std::uint64_t{1} << first) | (std::uint64_t{1} << second);
    const auto touches = [&](std::uint64_t wires) { return (wires & pair) != 0; };
    std::uint64_t joined = pair;
    for (const std::uint64_t wires : bridges) {
        joined |= touches(wires) ? wires : 0;
    }
    std::erase_if(bridges, touches);
    bridges.push_back(joined);
}

FaultEffects::FaultEffects(std::span<const Fault> faults, const BoardSpec& spec) {
    for (const Fault& fault : faults) {
        std::visit(FaultInjector{*this, spec}, fault.kind);
    }
}

std::uint8_t FaultEffects::ram_output(std::size_t offset, std::uint8_t stored) const {
    for (const RamBit& bit : stuck_bits) {
        stored = bit.offset == offset ? bit.forced_in(stored) : stored;
    }
    return stored;
}

void FaultEffects::store_in_ram(Ram& ram, std::size_t offset, std::uint8_t written) const {
    const std::uint8_t before = ram.bytes()[offset];
    for (const RamBit& bit : slow_bits) {
        written ^= bit.offset == offset && bit.is_reached(before, written) ? bit.mask : 0;
    }
    ram.store(offset, written);
    for (const auto& [aggressor, victim] : coupled_bits) {
        if (aggressor.offset == offset && aggressor.is_reached(before, written)) {
            ram.bytes()[victim.offset] = victim.forced_in(ram.bytes()[victim.offset]);
        }
    }
}

}  // namespace kitrig::emu::inline board
