#include "host/diagnosis/catalogue.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <random>
#include <set>

namespace kitrig::diagnosis {
namespace {

using emu::Net;
using Faults = std::vector<emu::Fault>;
using Nets = std::vector<Net>;

Nets row_of(Net::Group group, int first, int count) {
    Nets nets;
    for (int index = first; index < first + count; ++index) {
        nets.push_back({group, index});
    }
    return nets;
}

Nets row_of(emu::Nets nets) {
    Nets row;
    for (; nets != 0; nets &= nets - 1) {
        row.push_back({Net::Group::circuit, std::countr_zero(nets)});
    }
    return row;
}

// Each row is a run of neighbouring pins of a chip, or of neighbouring tracks.
using Rows = std::vector<Nets>;

emu::Nets board_nets(const emu::Circuit& circuit) {
    emu::Nets nets = 0;
    for (const emu::Part* part : circuit.parts()) {
        nets |= part->is_equipment ? 0 : part->all_nets();
    }
    return nets;
}

emu::Nets reset_net(const emu::Circuit& circuit) {
    return emu::net_bit(circuit.cpu.nets[emu::reset_pin]);
}

// Pairs of pins with at most one other between them, and the tracks that leave a gate side by side.
Rows neighbours_in(const emu::Circuit& circuit) {
    Rows rows;
    for (const emu::Part* part : circuit.parts()) {
        std::map<int, emu::NetId> package;
        for (std::size_t pin = 0; pin < part->nets.size() && !part->is_equipment; ++pin) {
            if ((emu::net_bit(part->nets[pin]) & ~reset_net(circuit)) != 0) {
                package[part->type->pins[pin].package_pin] = part->nets[pin];
            }
        }
        if (package.contains(0)) {
            rows.push_back(row_of(part->nets_where(&emu::PinType::can_drive)));
            continue;
        }
        for (auto pin = package.begin(); pin != package.end() && std::next(pin) != package.end();
             ++pin) {
            const Nets pair =
                row_of(emu::net_bit(pin->second) | emu::net_bit(std::next(pin)->second));
            if (std::next(pin)->first - pin->first <= 2 && std::ranges::count(rows, pair) == 0) {
                rows.push_back(pair);
            }
        }
    }
    return rows;
}

Faults stuck_lines(const Nets& nets) {
    Faults faults;
    for (const Net net : nets) {
        faults.push_back({emu::StuckNet{net, false}});
        faults.push_back({emu::StuckNet{net, true}});
    }
    return faults;
}

Faults bridged_neighbours(const Rows& rows) {
    Faults faults;
    for (const Nets& row : rows) {
        for (std::size_t index = 1; index < row.size(); ++index) {
            const auto pair = std::minmax(row[index - 1], row[index]);
            faults.push_back({emu::BridgedNets{pair.first, pair.second}});
        }
    }
    return faults;
}

void add_line_classes(const Profile& profile, Catalogue& catalogue) {
    const Nets address = row_of(Net::Group::address, 0, 16);
    const Nets data = row_of(Net::Group::data, 0, 8);
    const emu::Circuit& circuit = profile.circuit;
    Nets select;
    Nets control = row_of(circuit.cpu.all_nets());
    for (const Net net : emu::select_and_control_nets(profile)) {
        (net.group == Net::Group::select ? select : control).push_back(net);
    }
    catalogue.push_back({"address", "An address line is stuck", stuck_lines(address)});
    catalogue.push_back({"data", "A data line is stuck", stuck_lines(data)});
    catalogue.push_back({"select", "A chip's select line is stuck", stuck_lines(select)});
    catalogue.push_back({"control", "A control line is stuck", stuck_lines(control)});
    catalogue.push_back({"port", "A port's pin or a return line is stuck",
                         stuck_lines(row_of(board_nets(circuit) & ~circuit.cpu.all_nets()))});
    Rows rows = neighbours_in(circuit);
    rows.insert(rows.begin(), {address, data});
    catalogue.push_back({"bridge", "Two lines are joined", bridged_neighbours(rows)});
}

void add_part_classes(const Profile& profile, Catalogue& catalogue) {
    FaultClass keys{"key", "A key is always open or always closed"};
    FaultClass intermittent{"intermittent", "A key's contact drops out at times"};
    for (const emu::Key& key : profile.keys) {
        keys.faults.push_back({emu::StuckContact{key.contact, false}});
        keys.faults.push_back({emu::StuckContact{key.contact, true}});
        if (key.contact != emu::reset_contact) {
            intermittent.faults.push_back({emu::IntermittentContact{key.contact}});
        }
    }
    FaultClass chips{"chip", "A chip is missing or dead"};
    for (const emu::BusChip chip : emu::chips_of(profile)) {
        chips.faults.push_back({emu::BrokenChip{chip, true}});
        chips.faults.push_back({emu::BrokenChip{chip, false}});
    }
    FaultClass clock{"clock", "The clock is beyond its tolerance"};
    for (const double factor : {0.25, 0.5, 0.8, 0.9, 0.95, 0.97, 1.03, 1.05, 1.1, 1.25, 2.0, 3.0}) {
        clock.faults.push_back({emu::WrongClock{factor}});
    }
    FaultClass trace{"trace", "The trace counter is dead, or tapped at the wrong stage"};
    const emu::Chip* counter = profile.circuit.find_chip<emu::Counter>();
    if (const emu::Cycle cycles = counter != nullptr ? counter->as<emu::Counter>()->period() : 0;
        cycles >= 8) {
        for (const emu::Cycle wrong :
             {0 * cycles, cycles / 4, cycles / 2, 2 * cycles, 4 * cycles}) {
            trace.faults.push_back({emu::WrongTrace{wrong}});
        }
    }
    catalogue.insert(catalogue.end(), {keys, intermittent, chips, clock, trace});
}

// Each bit is the victim of the same bit in the next byte, and each byte has one pair of its own
// bits; the four kinds of coupling take turns.
void add_couplings(const emu::Region& chip, std::uint16_t address, Faults& faults) {
    const auto add = [&](std::uint16_t from, int from_bit, int bit, int kind) {
        faults.push_back({emu::CoupledRamBits{{from, from_bit, (kind & 1) != 0},
                                              {address, bit, (kind & 2) != 0}}});
    };
    for (int bit = 0; bit < 8 && chip.range.contains(address ^ 1U); ++bit) {
        add(address ^ 1U, bit, bit, address / 2 + bit);
    }
    add(address, (address + 1) % 8, address % 8, address / 8);
}

void add_memory_classes(const Profile& profile, Catalogue& catalogue) {
    FaultClass stuck{"ram", "A RAM bit is stuck"};
    FaultClass slow{"slow", "A RAM bit does not rise, or does not fall"};
    FaultClass coupled{"couple", "A change of one RAM bit sets or clears another"};
    FaultClass aliased{"alias", "Two addresses reach one RAM byte"};
    for (std::size_t offset = 0; offset < profile.ram_size(); ++offset) {
        const std::uint16_t address = profile.ram_address(offset);
        const emu::Region& chip = *profile.region_at(address);
        for (int bit = 0; bit < 8; ++bit) {
            for (const bool level : {false, true}) {
                stuck.faults.push_back({emu::StuckRamBit{address, bit, level}});
                slow.faults.push_back({emu::SlowRamBit{address, bit, level}});
            }
        }
        add_couplings(chip, address, coupled.faults);
        // The chip's address lines take turns.
        const int lines = std::max(1, static_cast<int>(std::bit_width(chip.range.size - 1)));
        const std::uint16_t twin = address | 1U << address % lines;
        if (twin != address && chip.range.contains(twin)) {
            aliased.faults.push_back({emu::AliasedRamBytes{address, twin}});
        }
    }
    FaultClass rom{"rom", "A PROM bit is flipped"};
    for (std::uint32_t index = 0; index < 8 * profile.monitor_rom.size; ++index) {
        const std::uint16_t address = profile.monitor_rom.first + index / 8;
        rom.faults.push_back({emu::FlippedRomBit{address, static_cast<int>(index % 8)}});
    }
    for (FaultClass* each : {&rom, &stuck, &slow, &coupled, &aliased}) {
        catalogue.push_back(std::move(*each));
    }
}

Faults all_bridges(const Profile& profile) {
    const Nets pins = row_of(board_nets(profile.circuit) & ~reset_net(profile.circuit));
    Faults faults;
    for (const Nets& nets :
         {row_of(Net::Group::address, 0, 16), row_of(Net::Group::data, 0, 8), pins}) {
        for (auto first = nets.begin(); first != nets.end(); ++first) {
            for (auto second = first + 1; second != nets.end(); ++second) {
                faults.push_back({emu::BridgedNets{*first, *second}});
            }
        }
    }
    return faults;
}

// Two bits of one byte would hardly ever be drawn, so every ninth pair is such a one.
Faults random_couplings(const Profile& profile, std::size_t count, std::mt19937_64& random) {
    constexpr std::size_t states = 16;  // of a byte: a bit and a level
    const auto cell = [&](std::size_t number) {
        return emu::StuckRamBit{profile.ram_address(number / states),
                                static_cast<int>(number % states / 2), number % 2 != 0};
    };
    std::set<std::pair<std::size_t, std::size_t>> drawn;
    Faults faults;
    while (faults.size() < count) {
        const std::size_t aggressor = random() % (profile.ram_size() * states);
        const std::size_t victim = faults.size() % 9 == 8
                                       ? aggressor / states * states + random() % states
                                       : random() % (profile.ram_size() * states);
        if (aggressor / 2 != victim / 2 && drawn.emplace(aggressor, victim).second) {
            faults.push_back({emu::CoupledRamBits{cell(aggressor), cell(victim)}});
        }
    }
    return faults;
}

Faults random_aliases(const Profile& profile, std::size_t count, std::mt19937_64& random) {
    std::set<std::pair<std::uint16_t, std::uint16_t>> drawn;
    Faults faults;
    while (faults.size() < count) {
        const std::uint16_t first = profile.ram_address(random() % profile.ram_size());
        const std::uint16_t second = profile.ram_address(random() % profile.ram_size());
        if (first < second && drawn.emplace(first, second).second) {
            faults.push_back({emu::AliasedRamBytes{first, second}});
        }
    }
    return faults;
}

}  // namespace

Catalogue catalogue_of_any_pairs(const Profile& profile, std::uint64_t seed) {
    Catalogue catalogue = fault_catalogue(profile);
    std::mt19937_64 random(seed);
    for (FaultClass& each : catalogue) {
        if (each.name == "bridge") {
            each.faults = all_bridges(profile);
        } else if (each.name == "couple") {
            each.faults = random_couplings(profile, each.faults.size(), random);
        } else if (each.name == "alias") {
            each.faults = random_aliases(profile, each.faults.size(), random);
        }
    }
    return catalogue;
}

Catalogue fault_catalogue(const Profile& profile) {
    Catalogue catalogue;
    add_line_classes(profile, catalogue);
    add_part_classes(profile, catalogue);
    add_memory_classes(profile, catalogue);
    std::erase_if(catalogue, [](const FaultClass& each) { return each.faults.empty(); });
    return catalogue;
}

std::vector<MemoryBit> spoilt_bits(const emu::Fault& fault) {
    if (const auto* flip = std::get_if<emu::FlippedRomBit>(&fault.kind)) {
        return {{flip->address, flip->bit}};
    }
    if (const auto* stuck = std::get_if<emu::StuckRamBit>(&fault.kind)) {
        return {{stuck->address, stuck->bit}};
    }
    if (const auto* slow = std::get_if<emu::SlowRamBit>(&fault.kind)) {
        return {{slow->address, slow->bit}};
    }
    if (const auto* coupled = std::get_if<emu::CoupledRamBits>(&fault.kind)) {
        return {{coupled->victim.address, coupled->victim.bit}};
    }
    if (const auto* alias = std::get_if<emu::AliasedRamBytes>(&fault.kind)) {
        return {{alias->first, -1}, {alias->second, -1}};
    }
    return {};
}

bool is_memory_fault(const emu::Fault& fault) {
    return !spoilt_bits(fault).empty();
}

}  // namespace kitrig::diagnosis
