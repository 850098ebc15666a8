#include "emu/circuit/nets.hpp"

#include <array>

namespace kitrig::emu::inline circuit {

std::vector<Chip> chips_of(const BoardSpec& spec) {
    std::vector<Chip> chips;
    for (Chip chip = cpu_chip; chip < std::ssize(spec.regions); ++chip) {
        if (!chip_name(chip, spec).empty()) {
            chips.push_back(chip);
        }
    }
    return chips;
}

std::string chip_name(Chip chip, const BoardSpec& spec) {
    if (chip == cpu_chip) {
        return "CPU";
    }
    const Region& region = spec.regions.at(chip);
    switch (region.device) {
        case Device::ram:
            return region.range.size == spec.ram_size()
                       ? "RAM"
                       : "RAM_" + address_digits(region.range.first);
        case Device::monitor: return "PROM";
        case Device::system_pia: return "PIA";
        case Device::user_pia: return "UPIA";
        case Device::acia: return "ACIA";
        default: return "";
    }
}

std::vector<Net> select_and_control_nets(const BoardSpec& spec) {
    std::vector<Net> nets;
    for (const Chip chip : chips_of(spec)) {
        if (chip != cpu_chip) {
            nets.push_back({Net::Group::select, chip});
        }
    }
    const ControlLine last = spec.cpu == CpuType::m6800 ? ControlLine::vma : ControlLine::halt;
    for (int line = 0; line <= static_cast<int>(last); ++line) {
        nets.push_back({Net::Group::control, line});
    }
    return nets;
}

std::string net_name(Net net, const BoardSpec& spec) {
    static constexpr std::array control_names{"RW", "E", "HALT", "VMA"};
    switch (net.group) {
        case Net::Group::address: return "A" + std::to_string(net.index);
        case Net::Group::data: return "D" + std::to_string(net.index);
        case Net::Group::select: return "CS_" + chip_name(net.index, spec);
        case Net::Group::control: return control_names.at(net.index);
        default: return pin_name(net.index);
    }
}

std::string address_digits(std::uint16_t address) {
    std::string digits;
    for (int shift = 12; shift >= 0; shift -= 4) {
        digits += "0123456789ABCDEF"[(address >> shift) & 0xF];
    }
    return digits;
}

}  // namespace kitrig::emu::inline circuit
