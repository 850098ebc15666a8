#include "host/checks/validation/reach.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/board/fault_effects.hpp"
#include "host/checks/validation/register_script.hpp"

namespace kitrig::validation {
namespace {

using emu::Net;

emu::Fault stuck_pin(emu::Pin pin, bool level) {
    return {emu::StuckNet{{Net::Group::pin, pin}, level}};
}

emu::Fault bridged_pins(emu::Pin one, emu::Pin other) {
    return {emu::BridgedNets{{Net::Group::pin, std::min(one, other)},
                             {Net::Group::pin, std::max(one, other)}}};
}

// An input drives nothing, so a bridge to it shows only at that input. One that nothing drives
// picks up its own chip's pins on a sound board too, so only the user PIA's can be tried on it.
std::vector<emu::Fault> faults_of_input(emu::Pin input, const Profile& profile) {
    const bool drives_user_pia = why_user_pia_is_left_alone(profile) == nullptr;
    std::vector<emu::Fault> faults{stuck_pin(input, false), stuck_pin(input, true)};
    for (emu::Pin other = 0; other < emu::pin_count; ++other) {
        if (!drives_user_pia || other < emu::first_user_pin || other >= emu::irq_pin) {
            faults.push_back(bridged_pins(input, other));
        }
    }
    return faults;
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

emu::Pins pins_with_edges(const Profile& profile) {
    const emu::InterruptWiring& wiring = profile.interrupts;
    emu::Pins pins = emu::pin_bit(profile.keypad.any_key_pin);
    if (profile.trace.cycles != 0) {
        pins |= emu::pin_bit(profile.trace.hold_pin) | emu::pin_bit(profile.trace.output_pin);
    }
    for (const emu::Pin pin : profile.aux.spare_contacts) {
        pins |= emu::pin_bit(pin);
    }
    const auto has_edges = [pins](emu::Pin one, emu::Pin other) {
        return emu::has_pin(pins, one) || emu::has_pin(pins, other);
    };
    return pins | (has_edges(emu::ca1_pin, emu::ca2_pin) ? wiring.system_pia_a : 0) |
           (has_edges(emu::cb1_pin, emu::cb2_pin) ? wiring.system_pia_b : 0) |
           (profile.aux.loopback ? wiring.user_pia_a | wiring.user_pia_b : 0) | wiring.acia;
}

Reach::Reach(const Profile& profile) {
    add_edge_inputs(profile);
    add_user_pins(profile);
    add_cpu_inputs(profile);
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

void Reach::add_user_pins(const Profile& profile) {
    constexpr emu::Pin user = emu::first_user_pin;
    if (profile.find_region(emu::Device::user_pia) == nullptr) {
        return;
    }
    if (profile.aux.loopback) {
        Limit joined{{"bridges between two pins that the plug joins", "the plug is such a bridge"},
                     {bridged_pins(user + emu::ca2_pin, user + emu::cb1_pin),
                      bridged_pins(user + emu::cb2_pin, user + emu::ca1_pin)}};
        for (emu::Pin pin = user; pin < user + emu::port_b_pin; ++pin) {
            joined.faults.push_back(bridged_pins(pin, pin + emu::port_b_pin));
        }
        add(joined);
        return;
    }
    // Port B reads its own register, or floats. A flag of an open input proves nothing either,
    // since the pin picks up its neighbours.
    Limit open{
        {"the user PIA's pins, apart from port A",
         "nothing is wired to them, and the PIA cannot read them back; fit the plug and give "
         "--loopback"}};
    const emu::Pins active = pins_with_edges(profile);
    for (emu::Pin pin = user + emu::port_b_pin; pin < emu::irq_pin; ++pin) {
        if (emu::has_pin(active, pin)) {
            continue;
        }
        const bool is_input = pin == user + emu::ca1_pin || pin == user + emu::cb1_pin;
        open.faults.insert(open.faults.end(), {stuck_pin(pin, false), stuck_pin(pin, true)});
        for (emu::Pin other = 0; other < emu::pin_count; ++other) {
            const bool is_open = other >= user + emu::port_b_pin && other < emu::irq_pin &&
                                 !emu::has_pin(active, other);
            if (is_input || is_open) {
                open.faults.push_back(bridged_pins(pin, other));
            }
        }
    }
    add(open);
}

void Reach::add_edge_inputs(const Profile& profile) {
    for (const emu::Pin pin : {emu::ca1_pin, emu::ca2_pin, emu::cb1_pin, emu::cb2_pin}) {
        if (emu::has_pin(pins_with_edges(profile), pin)) {
            continue;
        }
        const std::string name = emu::pin_name(pin);
        Limit limit{{"the system PIA's " + name,
                     "it senses only edges, and nothing on the board drives it"},
                    {stuck_pin(pin, false), stuck_pin(pin, true)}};
        if (profile.lab.cassette && profile.lab.cassette->input == pin) {
            limit.untested = {"the cassette interface, with its input " + name,
                              "only a tape drives it; record a program, and load it again"};
        }
        if (pin == emu::ca1_pin || pin == emu::cb1_pin) {
            limit.faults = faults_of_input(pin, profile);
        }
        add(limit);
    }
}

void Reach::add_cpu_inputs(const Profile& profile) {
    const emu::Pins active = pins_with_edges(profile);
    const emu::Pins by_plug = profile.interrupts.user_pia_a | profile.interrupts.user_pia_b;
    std::vector<emu::Pin> inputs{emu::irq_pin, emu::nmi_pin};
    if (profile.cpu == emu::CpuType::m6809) {
        inputs.push_back(emu::firq_pin);
    }
    Limit limit;
    std::vector<std::string> names;
    bool would_plug_help = false;
    for (const emu::Pin pin : inputs) {
        if (emu::has_pin(active, pin)) {
            continue;
        }
        names.push_back(emu::pin_name(pin));
        would_plug_help |= emu::has_pin(by_plug, pin);
        limit.faults.push_back(stuck_pin(pin, true));
        if (pin == emu::nmi_pin) {
            limit.faults.push_back(stuck_pin(pin, false));  // it takes an edge
        }
        // The CPU masks the other interrupts as it takes an NMI.
        for (const emu::Pin other : inputs) {
            if (!emu::has_pin(active, other) || other == emu::nmi_pin) {
                limit.faults.push_back(bridged_pins(pin, other));
            }
        }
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
    for (const emu::Chip chip : emu::chips_of(profile)) {
        if (chip != emu::cpu_chip && profile.regions.at(chip).is_optional &&
            !profile.serial.loopback) {
            add({{emu::chip_name(chip, profile),
                  "a sound board may lack this chip; the loopback plug makes it required"},
                 {{emu::BrokenChip{chip, true}}, {emu::StuckNet{{Net::Group::select, chip}, true}}},
                 false});
        }
    }
}

}  // namespace kitrig::validation
