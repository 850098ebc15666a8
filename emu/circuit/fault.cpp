#include "emu/circuit/fault.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>
#include <utility>

#include "emu/base/text.hpp"

namespace kitrig::emu::inline circuit {
namespace {

[[noreturn]] void refuse_fault(std::string_view part, const std::string& cause) {
    throw std::invalid_argument("'" + std::string(part) + "' " + cause);
}

std::pair<std::string_view, std::string_view> split_at(std::string_view text, char separator) {
    const std::size_t at = text.find(separator);
    if (at == std::string_view::npos) {
        refuse_fault(text, std::string("lacks a '") + separator + "'");
    }
    return {text.substr(0, at), text.substr(at + 1)};
}

std::optional<int> number_up_to(std::string_view text, int most, int base = 10) {
    const auto number = parse_whole_number<int>(text, base);
    return number >= 0 && number <= most ? number : std::nullopt;
}

int require_number(std::string_view text, int most, const std::string& what, int base = 10) {
    const auto number = number_up_to(text, most, base);
    if (!number) {
        refuse_fault(text, "is not " + what);
    }
    return *number;
}

bool parse_stuck_level(std::string_view text) {
    return require_number(text, 1, "a level, 0 or 1") != 0;
}

Net parse_net(std::string_view name, const BoardSpec& spec) {
    if (const auto net = spec.circuit.find_net(name)) {
        return {Net::Group::circuit, *net};
    }
    const bool is_address = equal_ignoring_case(name.substr(0, 1), "A");
    if (is_address || equal_ignoring_case(name.substr(0, 1), "D")) {
        if (const auto index = number_up_to(name.substr(1), is_address ? 15 : 7)) {
            return {is_address ? Net::Group::address : Net::Group::data, *index};
        }
    }
    std::string others;
    for (const Net net : select_and_control_nets(spec)) {
        if (equal_ignoring_case(name, net_name(net, spec))) {
            return net;
        }
        others.append(", ").append(net_name(net, spec));
    }
    refuse_fault(name, "is not a line. The lines are " + spec.circuit.names_of(~Nets{0}) +
                           "; A0-A15, D0-D7" + others);
}

BusChip parse_chip(std::string_view name, const BoardSpec& spec) {
    std::string cause = "is not a chip. The chips are";
    for (const BusChip chip : chips_of(spec)) {
        if (equal_ignoring_case(name, chip_name(chip, spec))) {
            return chip;
        }
        cause.append(" ").append(chip_name(chip, spec));
    }
    refuse_fault(name, cause);
}

Contact parse_key_contact(std::string_view text, const BoardSpec& spec) {
    const bool has_prefix = equal_ignoring_case(text.substr(0, key_prefix.size()), key_prefix);
    if (const Key* key = spec.find_key(text.substr(has_prefix ? key_prefix.size() : 0))) {
        return key->contact;
    }
    std::string cause = "is not a key. The keys are";
    for (const Key& key : spec.keys) {
        cause.append(" ").append(key_prefix).append(key.name);
    }
    refuse_fault(text, cause);
}

// Brings an address back from any mirror.
std::uint16_t parse_byte(std::string_view text, Device device, const BoardSpec& spec) {
    const int address = require_number(text, 0xFFFF, "a hexadecimal address", 16);
    std::string cause = device == Device::ram ? "is outside RAM:" : "is outside the PROM:";
    for (const Region& region : spec.regions) {
        if (region.device != device) {
            continue;
        }
        if (const auto offset = region.offset_of(address)) {
            return region.range.first + *offset;
        }
        cause.append(" ").append(hex_text(region.range.first, 4));
        cause.append("-").append(hex_text(region.range.first + region.range.size - 1, 4));
    }
    refuse_fault(text, cause);
}

// "E123.4"
std::pair<std::uint16_t, int> parse_cell(std::string_view text, Device device,
                                         const BoardSpec& spec) {
    const auto parts = split_at(text, '.');
    return {parse_byte(parts.first, device, spec),
            require_number(parts.second, 7, "a bit number, 0 to 7")};
}

// "E123.4=1"
StuckRamBit parse_cell_level(std::string_view text, const BoardSpec& spec) {
    const auto parts = split_at(text, '=');
    const auto cell = parse_cell(parts.first, Device::ram, spec);
    return {cell.first, cell.second, parse_stuck_level(parts.second)};
}

Fault parse_stuck(std::string_view text, const BoardSpec& spec) {
    const auto parts = split_at(text, '=');
    return {StuckNet{parse_net(parts.first, spec), parse_stuck_level(parts.second)}};
}

Fault parse_bridge(std::string_view text, const BoardSpec& spec) {
    const auto parts = split_at(text, ',');
    const Net first = parse_net(parts.first, spec);
    const Net second = parse_net(parts.second, spec);
    if (first == second) {
        refuse_fault(text, "names one line twice");
    }
    if (first.group != second.group || first.group > Net::Group::data) {
        refuse_fault(text, "is not two address lines, two data lines or two other pins");
    }
    const Net reset{Net::Group::circuit, spec.circuit.cpu.nets.at(reset_pin)};
    if (first == reset || second == reset) {
        refuse_fault(text, "includes RESET, which can only be stuck");
    }
    return {BridgedNets{std::min(first, second), std::max(first, second)}};
}

template <bool is_closed>
Fault parse_stuck_key(std::string_view text, const BoardSpec& spec) {
    return {StuckContact{parse_key_contact(text, spec), is_closed}};
}

Fault parse_intermittent(std::string_view text, const BoardSpec& spec) {
    return {IntermittentContact{parse_key_contact(text, spec)}};
}

template <bool is_missing>
Fault parse_broken_chip(std::string_view text, const BoardSpec& spec) {
    return {BrokenChip{parse_chip(text, spec), is_missing}};
}

Fault parse_ram_bit(std::string_view text, const BoardSpec& spec) {
    return {parse_cell_level(text, spec)};
}

Fault parse_slow(std::string_view text, const BoardSpec& spec) {
    const StuckRamBit cell = parse_cell_level(text, spec);
    return {SlowRamBit{cell.address, cell.bit, cell.level}};
}

Fault parse_couple(std::string_view text, const BoardSpec& spec) {
    const auto parts = split_at(text, ',');
    const CoupledRamBits cells{parse_cell_level(parts.first, spec),
                               parse_cell_level(parts.second, spec)};
    if (cells.aggressor.address == cells.victim.address &&
        cells.aggressor.bit == cells.victim.bit) {
        refuse_fault(text, "names one bit twice");
    }
    return {cells};
}

Fault parse_alias(std::string_view text, const BoardSpec& spec) {
    const auto parts = split_at(text, ',');
    const std::uint16_t first = parse_byte(parts.first, Device::ram, spec);
    const std::uint16_t second = parse_byte(parts.second, Device::ram, spec);
    if (first == second) {
        refuse_fault(text, "names one byte twice");
    }
    return {AliasedRamBytes{std::min(first, second), std::max(first, second)}};
}

Fault parse_rom_bit(std::string_view text, const BoardSpec& spec) {
    const auto cell = parse_cell(text, Device::monitor, spec);
    return {FlippedRomBit{cell.first, cell.second}};
}

Fault parse_clock(std::string_view text, const BoardSpec& /*spec*/) {
    double factor = 0;
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, factor);
    const bool is_in_range = factor >= 0.01 && factor <= 100;
    if (parsed.ec != std::errc() || parsed.ptr != end || !is_in_range) {
        refuse_fault(text, "is not a factor from 0.01 to 100");
    }
    return {WrongClock{factor}};
}

Fault parse_trace(std::string_view text, const BoardSpec& spec) {
    if (spec.circuit.find_chip<Counter>() == nullptr) {
        throw std::invalid_argument("this board has no trace counter");
    }
    return {WrongTrace{require_number(text, 65536, "a number of cycles from 0 to 65536")}};
}

struct FaultSyntax {
    std::string_view form;
    Fault (*parse)(std::string_view, const BoardSpec&);
};

constexpr std::array<FaultSyntax, 14> fault_syntaxes{{
    {"stuck:LINE=0|1", parse_stuck},
    {"bridge:LINE,LINE", parse_bridge},
    {"open:KEY_NAME", parse_stuck_key<false>},
    {"closed:KEY_NAME", parse_stuck_key<true>},
    {"intermittent:KEY_NAME", parse_intermittent},
    {"ram:ADDRESS.BIT=0|1", parse_ram_bit},
    {"slow:ADDRESS.BIT=0|1", parse_slow},
    {"couple:ADDRESS.BIT=0|1,ADDRESS.BIT=0|1", parse_couple},
    {"alias:ADDRESS,ADDRESS", parse_alias},
    {"missing:CHIP", parse_broken_chip<true>},
    {"dead:CHIP", parse_broken_chip<false>},
    {"rom:ADDRESS.BIT", parse_rom_bit},
    {"clock:FACTOR", parse_clock},
    {"trace:CYCLES", parse_trace},
}};

}  // namespace

Fault parse_fault(std::string_view id, const BoardSpec& spec) {
    const std::string subject = "fault '" + std::string(id) + "': ";
    const std::string_view kind = id.substr(0, id.find(':'));
    std::string forms;
    for (const FaultSyntax& syntax : fault_syntaxes) {
        forms.append(forms.empty() ? "" : ", ").append(syntax.form);
        if (!equal_ignoring_case(kind, split_at(syntax.form, ':').first)) {
            continue;
        }
        try {
            return syntax.parse(split_at(id, ':').second, spec);
        } catch (const std::invalid_argument& error) {
            throw std::invalid_argument(subject + error.what() + ". The form is " +
                                        std::string(syntax.form));
        }
    }
    throw std::invalid_argument(subject + "no such kind. The forms are " + forms);
}

double clock_factor(std::span<const Fault> faults) {
    double factor = 1;
    for (const Fault& fault : faults) {
        if (const auto* clock = std::get_if<WrongClock>(&fault.kind)) {
            factor *= clock->factor;
        }
    }
    return factor;
}

}  // namespace kitrig::emu::inline circuit
