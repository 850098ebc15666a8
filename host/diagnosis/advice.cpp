#include "host/diagnosis/advice.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kitrig::diagnosis {
namespace {

struct Advice {
    std::string part;
    std::string measure_next;
};

class Adviser {
public:
    explicit Adviser(const Profile& profile) : profile_(profile), circuit_(profile.circuit) {}

    Advice operator()(const emu::StuckNet& fault) const {
        return {net_text(fault.net) + (fault.level ? " is held high" : " is held low"),
                fmt::format("with the power off, the resistance from {} to {}; if there is no "
                            "short, the track's continuity and the chip that drives it",
                            place_of(fault.net), fault.level ? "+5 V" : "ground")};
    }
    Advice operator()(const emu::BridgedNets& fault) const {
        return {net_text(fault.first) + " is joined to " + net_text(fault.second),
                fmt::format("with the power off, the resistance between {} and {}",
                            place_of(fault.first), place_of(fault.second))};
    }
    Advice operator()(const emu::StuckContact& fault) const {
        return {key_text(fault.contact) + (fault.closed ? " never opens" : " never closes"),
                fault.closed ? "with the power off, the resistance across the released key"
                             : "the continuity of the key's two lines, up to the probe's leads"};
    }
    Advice operator()(const emu::IntermittentContact& fault) const {
        return {key_text(fault.contact) + " drops out",
                "the continuity of the key's two lines, while flexing the board and the leads"};
    }
    Advice operator()(const emu::BrokenChip& fault) const {
        return {chip_text(fault.chip) + (fault.is_missing ? " is missing" : " is dead"),
                "that it is seated the right way round, and has 5 V at its own pins; then swap it"};
    }
    Advice operator()(const emu::StuckRamBit& fault) const {
        return ram_advice(fault.address,
                          fmt::format("{} is stuck at {:d}", bit_text(fault), fault.level));
    }
    Advice operator()(const emu::SlowRamBit& fault) const {
        return ram_advice(fault.address, fmt::format("{} does not {}", bit_text(fault),
                                                     fault.level ? "rise" : "fall"));
    }
    Advice operator()(const emu::CoupledRamBits& fault) const {
        return ram_advice(fault.victim.address,
                          fmt::format("{} is disturbed by another, such as {}",
                                      bit_text(fault.victim), bit_text(fault.aggressor)));
    }
    Advice operator()(const emu::AliasedRamBytes& fault) const {
        return ram_advice(fault.first,
                          fmt::format("{:04X} and {:04X} are one byte", fault.first, fault.second));
    }
    Advice operator()(const emu::FlippedRomBit& fault) const {
        return {"the PROM: " + bit_text(fault) + " is flipped",
                "read the PROM in a programmer, and check that --rom names the right image"};
    }
    Advice operator()(const emu::WrongClock& fault) const {
        return {
            fmt::format("the clock runs at about {:.4g} kHz",
                        fault.factor * profile_.clock_hz / 1e3),
            fmt::format(
                "the frequency of E, and the crystal's marking; if it is meant, give --clock{}",
                profile_.is_inferred("clock") ? " (the profile's figure is only inferred)" : "")};
    }
    Advice operator()(const emu::WrongTrace& fault) const {
        const emu::Chip& counter = *circuit_.find_chip<emu::Counter>();
        return {fault.cycles == 0 ? "the trace counter never fires"
                                  : fmt::format("the trace counter takes {} cycles", fault.cycles),
                fmt::format("during a single step, {} must fall {} cycles of E after {}",
                            circuit_.name_of(counter.nets[emu::Counter::out]),
                            counter.as<emu::Counter>()->period(),
                            circuit_.name_of(counter.nets[emu::Counter::hold]))};
    }

private:
    template <typename Bit>
    static std::string bit_text(const Bit& bit) {
        return fmt::format("bit {} of {:04X}", bit.bit, bit.address);
    }

    Advice ram_advice(std::uint16_t address, const std::string& what) const {
        const auto chip =
            static_cast<emu::BusChip>(profile_.region_at(address) - profile_.regions.data());
        return {chip_text(chip) + ": " + what, "swap that chip, and validate again"};
    }

    std::string chip_text(emu::BusChip chip) const {
        if (chip == emu::cpu_chip) {
            return "the CPU";
        }
        const emu::Region& region = profile_.regions.at(chip);
        return fmt::format("the {} at {:04X}{}", region.title, region.range.first,
                           region.label.empty() ? "" : " (" + region.label + ")");
    }

    std::string key_text(emu::Contact contact) const {
        std::string key = "key " + profile_.contact_name(contact);
        if (contact >= emu::reset_contact) {
            return key;
        }
        const std::vector<emu::NetId>& nets = circuit_.find_gate<emu::KeyMatrix>()->nets;
        return fmt::format(
            "{} ({} to {})", key, circuit_.name_of(nets[contact / emu::matrix_return_lines]),
            circuit_.name_of(
                nets[emu::KeyMatrix::first_return + contact % emu::matrix_return_lines]));
    }

    // Its name, and a pin on which to put the meter.
    std::string place_of(emu::Net net) const {
        std::string name = emu::net_name(net, profile_);
        if (net.group != emu::Net::Group::circuit) {
            return name;
        }
        for (const emu::PartPin& pin : circuit_.pins_on(net.index)) {
            if (const emu::Part& part = *pin.part; pin.type().package_pin != 0) {
                return fmt::format(
                    "{} (pin {} of the {}{}{})", name, pin.type().package_pin, part.title,
                    part.label.empty() ? "" : ", " + part.label,
                    part.is_inferred(pin.type().field) ? ", as far as is known" : "");
            }
        }
        return name;
    }

    std::string net_text(emu::Net net) const {
        std::string name = emu::net_name(net, profile_);
        if (net.group == emu::Net::Group::select) {
            return "the select line of " + chip_text(net.index);
        }
        if (net.group != emu::Net::Group::circuit) {
            return "line " + name;
        }
        const int line = circuit_.probe.line_of(net.index).value_or(-1);
        const auto& segments = profile_.display.segment_lines;
        const auto& digits = profile_.display.digit_lines;
        if (const auto* at = std::find(segments.begin(), segments.end(), line);
            at != segments.end()) {
            return fmt::format("{} (segment {:c})", name, 'a' + (at - segments.begin()));
        }
        if (const auto at = std::find(digits.begin(), digits.end(), line); at != digits.end()) {
            return fmt::format("{} (digit {} from the left)", name, at - digits.begin() + 1);
        }
        return "line " + name;
    }

    const Profile& profile_;
    const emu::Circuit& circuit_;
};

}  // namespace

Suspect suspect_for(const emu::Fault& fault, const Profile& profile) {
    const Advice advice = std::visit(Adviser(profile), fault.kind);
    return {emu::fault_id(fault, profile), advice.part, "", advice.measure_next};
}

}  // namespace kitrig::diagnosis
