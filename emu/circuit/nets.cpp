#include "emu/circuit/nets.hpp"

#include <array>

namespace kitrig::emu::inline circuit {

namespace {

constexpr std::array control_names{"RW", "E", "HALT", "VMA"};

}  // namespace

bool is_name_of_bus_line(const std::string& name) {
    for (int line = 0; line < 16; ++line) {
        if (name == "A" + std::to_string(line) || name == "D" + std::to_string(line % 8)) {
            return true;
        }
    }
    return name.starts_with("CS_") || std::ranges::count(control_names, name) != 0;
}

std::vector<BusChip> chips_of(const BoardSpec& spec) {
    std::vector<BusChip> chips{cpu_chip};
    for (BusChip chip = 0; chip < std::ssize(spec.regions); ++chip) {
        const Region& region = spec.regions[chip];
        if (region.device == Device::chip ? !spec.circuit.chips[region.chip].is_equipment
                                          : region.device != Device::empty_socket) {
            chips.push_back(chip);
        }
    }
    return chips;
}

const Naming& naming_of(BusChip chip, const BoardSpec& spec) {
    if (chip == cpu_chip) {
        return spec.circuit.cpu;
    }
    return spec.regions.at(chip);
}

std::string chip_name(BusChip chip, const BoardSpec& spec) {
    return naming_of(chip, spec).name;
}

std::vector<Net> select_and_control_nets(const BoardSpec& spec) {
    std::vector<Net> nets;
    for (const BusChip chip : chips_of(spec)) {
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
    switch (net.group) {
        case Net::Group::address: return "A" + std::to_string(net.index);
        case Net::Group::data: return "D" + std::to_string(net.index);
        case Net::Group::select: return "CS_" + chip_name(net.index, spec);
        case Net::Group::control: return control_names.at(net.index);
        default: return spec.circuit.name_of(net.index);
    }
}

}  // namespace kitrig::emu::inline circuit
