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
    explicit Adviser(const Profile& profile) : profile_(profile) {}

    Advice operator()(const emu::StuckNet& fault) const {
        return {net_text(fault.net) + (fault.level ? " is held high" : " is held low"),
                fmt::format("with the power off, the resistance from {} to {}; if there is no "
                            "short, the track's continuity and the chip that drives it",
                            emu::net_name(fault.net, profile_), fault.level ? "+5 V" : "ground")};
    }
    Advice operator()(const emu::BridgedNets& fault) const {
        return {net_text(fault.first) + " is joined to " + net_text(fault.second),
                fmt::format("with the power off, the resistance between {} and {}",
                            emu::net_name(fault.first, profile_),
                            emu::net_name(fault.second, profile_))};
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
        return {fmt::format("the clock runs at about {:.4g} kHz",
                            fault.factor * profile_.clock_hz / 1e3),
                "the frequency of E, and the crystal's marking; if it is meant, give --clock"};
    }
    Advice operator()(const emu::WrongTrace& fault) const {
        return {fault.cycles == 0 ? "the trace counter never fires"
                                  : fmt::format("the trace counter takes {} cycles", fault.cycles),
                fmt::format("during a single step, {} must fall {} cycles of E after {}",
                            emu::pin_name(profile_.trace.output_pin), profile_.trace.cycles,
                            emu::pin_name(profile_.trace.hold_pin))};
    }

private:
    template <typename Bit>
    static std::string bit_text(const Bit& bit) {
        return fmt::format("bit {} of {:04X}", bit.bit, bit.address);
    }

    Advice ram_advice(std::uint16_t address, const std::string& what) const {
        const auto chip =
            static_cast<emu::Chip>(profile_.region_at(address) - profile_.regions.data());
        return {chip_text(chip) + ": " + what, "swap that chip, and validate again"};
    }

    std::string chip_text(emu::Chip chip) const {
        if (chip == emu::cpu_chip) {
            return "the CPU";
        }
        const emu::Region& region = profile_.regions.at(chip);
        const std::string name = emu::chip_name(chip, profile_);
        // A region with no name is called by its device, in lower case.
        const bool has_own_name =
            region.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") != std::string::npos;
        return fmt::format("the {} at {:04X}{}", name.substr(0, name.find('_')), region.range.first,
                           has_own_name ? " (" + region.name + ")" : "");
    }

    std::string key_text(emu::Contact contact) const {
        const std::string key = "key " + profile_.contact_name(contact);
        return contact >= emu::reset_contact
                   ? key
                   : fmt::format("{} (PB{} to RET{})", key, contact / emu::matrix_return_lines,
                                 contact % emu::matrix_return_lines);
    }

    std::string net_text(emu::Net net) const {
        std::string name = emu::net_name(net, profile_);
        if (net.group == emu::Net::Group::select) {
            return "the select line of " + chip_text(net.index);
        }
        if (net.group != emu::Net::Group::pin) {
            return "line " + name;
        }
        const auto& segments = profile_.display.segment_lines;
        const auto& digits = profile_.display.digit_lines;
        if (const auto* at = std::find(segments.begin(), segments.end(), net.index);
            at != segments.end()) {
            return fmt::format("{} (segment {:c})", name, 'a' + (at - segments.begin()));
        }
        if (const auto at = std::find(digits.begin(), digits.end(), net.index);
            at != digits.end()) {
            return fmt::format("{} (digit {} from the left)", name, at - digits.begin() + 1);
        }
        return "line " + name;
    }

    const Profile& profile_;
};

}  // namespace

Suspect suspect_for(const emu::Fault& fault, const Profile& profile) {
    const Advice advice = std::visit(Adviser(profile), fault.kind);
    return {emu::fault_id(fault, profile), advice.part, "", advice.measure_next};
}

}  // namespace kitrig::diagnosis
