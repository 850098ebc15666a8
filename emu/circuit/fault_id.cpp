#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>

#include "emu/base/text.hpp"
#include "emu/circuit/fault.hpp"

namespace kitrig::emu::inline circuit {
namespace {

struct FaultSpeller {
    const BoardSpec& spec;

    static std::string level(bool high) { return high ? "=1" : "=0"; }
    static std::string cell(std::uint16_t address, int bit) {
        return hex_text(address, 4) + "." + std::to_string(bit);
    }
    static std::string cell_level(const StuckRamBit& bit) {
        return cell(bit.address, bit.bit) + level(bit.level);
    }
    std::string key(Contact contact) const {
        if (std::ranges::count(spec.keys, contact, &Key::contact) == 0) {
            throw std::invalid_argument("a fault on a contact that has no key");
        }
        return std::string(key_prefix) + spec.contact_name(contact);
    }

    std::string operator()(const StuckNet& fault) const {
        return "stuck:" + net_name(fault.net, spec) + level(fault.level);
    }
    std::string operator()(const BridgedNets& fault) const {
        return "bridge:" + net_name(fault.first, spec) + "," + net_name(fault.second, spec);
    }
    std::string operator()(const StuckContact& fault) const {
        return (fault.closed ? "closed:" : "open:") + key(fault.contact);
    }
    std::string operator()(const IntermittentContact& fault) const {
        return "intermittent:" + key(fault.contact);
    }
    std::string operator()(const BrokenChip& fault) const {
        return (fault.is_missing ? "missing:" : "dead:") + chip_name(fault.chip, spec);
    }
    std::string operator()(const StuckRamBit& fault) const { return "ram:" + cell_level(fault); }
    std::string operator()(const SlowRamBit& fault) const {
        return "slow:" + cell_level({fault.address, fault.bit, fault.level});
    }
    std::string operator()(const CoupledRamBits& fault) const {
        return "couple:" + cell_level(fault.aggressor) + "," + cell_level(fault.victim);
    }
    std::string operator()(const AliasedRamBytes& fault) const {
        return "alias:" + hex_text(fault.first, 4) + "," + hex_text(fault.second, 4);
    }
    std::string operator()(const FlippedRomBit& fault) const {
        return "rom:" + cell(fault.address, fault.bit);
    }
    std::string operator()(const WrongClock& fault) const {
        std::array<char, 32> text{};
        char* end = std::to_chars(text.data(), text.data() + text.size(), fault.factor).ptr;
        return "clock:" + std::string(text.data(), end);
    }
    std::string operator()(const WrongTrace& fault) const {
        return "trace:" + std::to_string(fault.cycles);
    }
};

}  // namespace

std::string fault_id(const Fault& fault, const BoardSpec& spec) {
    return std::visit(FaultSpeller{spec}, fault.kind);
}

}  // namespace kitrig::emu::inline circuit
