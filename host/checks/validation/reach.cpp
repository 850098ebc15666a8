#include "host/checks/validation/reach.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/board/fault_effects.hpp"

namespace kitrig::validation {
namespace {

using emu::Net;

using Faults = std::vector<emu::Fault>;

emu::Fault stuck_net(emu::NetId net, bool level) {
    return {emu::StuckNet{{Net::Group::circuit, net}, level}};
}

void add_bridges(emu::NetId net, emu::Nets others, Faults& faults) {
    for (const emu::NetId other : emu::bits_in(others)) {
        faults.push_back({emu::BridgedNets{{Net::Group::circuit, std::min(net, other)},
                                           {Net::Group::circuit, std::max(net, other)}}});
    }
}

emu::Nets spare_port_nets(const emu::Circuit& circuit) {
    emu::Nets nets = 0;
    for (const emu::Chip& chip : circuit.chips) {
        nets |= has_spare_ports(chip, circuit) ? chip.nets_where(&emu::PinType::can_listen) : 0;
    }
    return nets;
}

// The interrupt lines that edges on these nets can pull low.
emu::Nets interrupts_from(emu::Nets edges, const emu::Circuit& circuit) {
    emu::Nets lines = 0;
    for (const emu::NetId net : emu::bits_in(edges)) {
        for (const emu::PartPin& pin : circuit.pins_on(net)) {
            lines |= pin.type().senses_edges() ? emu::net_bit(pin.interrupt_net()) : 0;
        }
    }
    return lines;
}

// From the top down, since most faults lead astray among the first addresses there.
bool leads_astray(const emu::Fault& fault, const Profile& profile) {
    const emu::WireFaults lines = emu::FaultEffects({&fault, 1}, profile).address;
    for (int address = 0xFFFF; address >= 0; --address) {
        const std::uint16_t reached = lines.apply(address);
        if (reached == address) {
            continue;
        }
        const emu::Region* region = profile.region_at(address);
        if (region != profile.region_at(reached) ||
            (region != nullptr && region->offset_of(address) != region->offset_of(reached))) {
            return true;
        }
    }
    return false;
}

}  // namespace

bool has_spare_ports(const emu::Chip& chip, const emu::Circuit& circuit) {
    emu::Nets used = circuit.probe.nets_of(emu::port_lines);
    for (const emu::Gate& gate : circuit.gates) {
        used |= gate.all_nets();
    }
    const emu::Nets ports = chip.nets_where(&emu::PinType::is_port);
    return ports != 0 && (ports & used) == 0;
}

const char* why_spare_ports_are_left_alone(const Profile& profile) {
    const emu::LabSetup& lab = profile.lab;
    return lab.adc || !lab.controls.empty() || !lab.indicators.empty()
               ? "the test would drive the lab equipment that the profile attaches"
               : nullptr;
}

std::string loopback_option(const Profile& profile) {
    return why_spare_ports_are_left_alone(profile) == nullptr
               ? "--loopback"
               : "--loopback (only on the bare board)";
}

emu::Nets nets_with_edges(const emu::Circuit& circuit) {
    emu::Nets nets = 0;
    for (const emu::Part* part : circuit.parts()) {
        if (part->is_equipment || part == &circuit.cpu) {
            continue;
        }
        // A chip with no pin that senses edges, such as a serial port, has interrupts of its own.
        nets |= part->type->registers == 0 || part->nets_where(&emu::PinType::senses_edges) == 0
                    ? part->all_nets()
                    : 0;
    }
    const emu::Nets plugged = circuit.across_plug(~emu::Nets{0});
    nets |= interrupts_from(nets | plugged, circuit);
    for (const emu::NetId net : circuit.probe.spare_contacts) {
        nets |= emu::net_bit(net);
    }
    return nets | plugged;
}

Reach::Reach(const Profile& profile) {
    for (const emu::Chip& chip : profile.circuit.chips) {
        if (has_spare_ports(chip, profile.circuit)) {
            add_spare_ports(chip, profile);
        } else {
            add_edge_inputs(chip, profile);
        }
    }
    add_plug(profile.circuit);
    add_cpu_inputs(profile.circuit);
    add_address_lines(profile);
    add_optional_chips(profile);
}

std::optional<NotTested> Reach::limit_for(const emu::Fault& fault) const {
    for (const Limit& limit : limits_) {
        if (std::ranges::find(limit.faults, fault) != limit.faults.end()) {
            return limit.untested;
        }
    }
    return std::nullopt;
}

std::vector<NotTested> Reach::untested() const {
    std::vector<NotTested> items;
    for (const Limit& limit : limits_) {
        if (limit.is_listed) {
            items.push_back(limit.untested);
        }
    }
    return items;
}

void Reach::add(Limit limit) {
    if (!limit.faults.empty()) {
        limits_.push_back(std::move(limit));
    }
}

void Reach::add_plug(const emu::Circuit& circuit) {
    Limit joined{{"bridges between two pins that the plug joins", "the plug is such a bridge"}};
    for (emu::NetId net = 0; net < std::ssize(circuit.net_names); ++net) {
        add_bridges(net, circuit.across_plug(emu::net_bit(net)), joined.faults);
    }
    add(joined);
}

// An output reads its own latch, and an open input floats. Its flag proves nothing either, since
// the pin picks up its neighbours.
void Reach::add_spare_ports(const emu::Chip& chip, const Profile& profile) {
    const emu::Circuit& circuit = profile.circuit;
    const emu::Nets open = ~nets_with_edges(circuit) & chip.nets_where([](const emu::PinType& pin) {
        return pin.reg >= 0 && pin.kind != emu::PinKind::pulled_up_port;
    });
    const std::string why = why_spare_ports_are_left_alone(profile) == nullptr
                                ? "nothing is wired to them, and the chip cannot read them back"
                                : "no test drives this chip while lab equipment is attached";
    Limit limit{{fmt::format("the {}'s pins {}", chip.title, circuit.names_of(open)),
                 why + "; fit the plug and give " + loopback_option(profile)}};
    for (std::size_t pin = 0; pin < chip.nets.size(); ++pin) {
        if (const emu::NetId net = chip.nets[pin]; (open & emu::net_bit(net)) != 0) {
            limit.faults.insert(limit.faults.end(), {stuck_net(net, false), stuck_net(net, true)});
            add_bridges(net, chip.type->pins[pin].can_drive() ? open : ~emu::Nets{0}, limit.faults);
        }
    }
    add(limit);
}

void Reach::add_edge_inputs(const emu::Chip& chip, const Profile& profile) {
    const emu::Circuit& circuit = profile.circuit;
    const emu::Chip* tape = circuit.find_chip<emu::TapePlayer>();
    for (std::size_t pin = 0; pin < chip.nets.size(); ++pin) {
        const emu::NetId net = chip.nets[pin];
        if (!chip.type->pins[pin].senses_edges() || emu::has_bit(nets_with_edges(circuit), net)) {
            continue;
        }
        Limit limit{{fmt::format("the {}'s {}", chip.title, circuit.name_of(net)),
                     "it senses only edges, and nothing on the board drives it"},
                    {stuck_net(net, false), stuck_net(net, true)}};
        if (tape != nullptr && tape->nets.front() == net) {
            limit.untested = {"the cassette interface, with its input " + circuit.name_of(net),
                              "only a tape drives it; record a program, and load it again"};
        }
        // An input drives nothing, so a bridge to it shows only there. With nothing to drive it, it
        // picks up its own chip's pins on a sound board too, so only spare ports can be tried on
        // it.
        if (!chip.type->pins[pin].can_drive()) {
            const bool are_driven = why_spare_ports_are_left_alone(profile) == nullptr;
            add_bridges(net, ~(are_driven ? spare_port_nets(circuit) : 0), limit.faults);
        }
        add(limit);
    }
}

void Reach::add_cpu_inputs(const emu::Circuit& circuit) {
    const emu::Nets nmi = emu::net_bit(circuit.cpu.nets[emu::nmi_pin]);
    const emu::Nets idle = circuit.cpu.all_nets() &
                           ~emu::net_bit(circuit.cpu.nets[emu::reset_pin]) &
                           ~nets_with_edges(circuit);
    const bool would_plug_help =
        circuit.plug && (interrupts_from(circuit.plug->all_nets(), circuit) & idle) != 0;
    Limit limit;
    std::vector<std::string> names;
    for (const emu::NetId net : circuit.cpu.nets) {
        if ((idle & emu::net_bit(net)) == 0) {
            continue;
        }
        names.push_back(circuit.name_of(net));
        limit.faults.push_back(stuck_net(net, true));
        if (emu::net_bit(net) == nmi) {
            limit.faults.push_back(stuck_net(net, false));  // it takes an edge
        }
        // The CPU masks the other interrupts as it takes an NMI.
        add_bridges(net, idle | nmi, limit.faults);
    }
    names.emplace_back("HALT");
    limit.faults.push_back(
        {emu::StuckNet{{Net::Group::control, static_cast<int>(emu::ControlLine::halt)}, true}});
    limit.untested = {fmt::format("whether the CPU answers to {}", fmt::join(names, ", ")),
                      would_plug_help
                          ? "without the plug, nothing on the board pulls such a line low"
                          : "nothing on the board pulls such a line low"};
    add(limit);
}

void Reach::add_address_lines(const Profile& profile) {
    constexpr int lines = 16;
    Limit limit;
    std::vector<std::string> ids;
    for (int line = 0; line < lines; ++line) {
        const Net net{Net::Group::address, line};
        std::vector<emu::Fault> faults{{emu::StuckNet{net, false}}, {emu::StuckNet{net, true}}};
        for (int other = line + 1; other < lines; ++other) {
            faults.push_back({emu::BridgedNets{net, {Net::Group::address, other}}});
        }
        for (const emu::Fault& fault : faults) {
            if (!leads_astray(fault, profile)) {
                limit.faults.push_back(fault);
                ids.push_back(emu::fault_id(fault, profile));
            }
        }
    }
    limit.untested = {fmt::format("the address lines for {}", fmt::join(ids, " ")),
                      "every address would still reach its own byte, or nothing as before"};
    add(limit);
}

void Reach::add_optional_chips(const Profile& profile) {
    for (emu::BusChip chip = 0; chip < std::ssize(profile.regions); ++chip) {
        const emu::Region& region = profile.regions[chip];
        if (region.device == emu::Device::chip && profile.circuit.chips[region.chip].is_optional) {
            add({{emu::chip_name(chip, profile),
                  "a sound board may lack this chip; the loopback plug makes it required"},
                 {{emu::BrokenChip{chip, true}}, {emu::StuckNet{{Net::Group::select, chip}, true}}},
                 false});
        }
    }
}

}  // namespace kitrig::validation
