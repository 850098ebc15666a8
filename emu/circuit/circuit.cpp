#include "emu/circuit/circuit.hpp"

#include <cctype>

#include "emu/base/text.hpp"

namespace kitrig::emu::inline circuit {
namespace {

// Whether `next` is `name` with its last digit one higher.
bool follows(std::string name, const std::string& next) {
    return std::isdigit(static_cast<unsigned char>(name.back()++)) != 0 && name == next;
}

}  // namespace

const ChipType& pins_of_cpu(CpuType cpu) {
    constexpr PinKind in = PinKind::input;
    static const ChipType m6809{
        "mc6809", 0, {{"irq", in, 3}, {"firq", in, 4}, {"nmi", in, 2}, {"reset", in, 37}}};
    static const ChipType m6800{
        "mc6800", 0, {{"irq", in, 4}, {}, {"nmi", in, 6}, {"reset", in, 40}}};
    return cpu == CpuType::m6809 ? m6809 : m6800;
}

Lines ProbeWiring::wired_aux_lines() const {
    Lines lines = 0;
    for (int line = first_aux_line; line < line_count; ++line) {
        lines |= sensed[line] != no_net ? Lines{1} << line : 0;
    }
    return lines;
}

Nets ProbeWiring::nets_of(Lines lines) const {
    Nets nets = 0;
    for (int line = 0; line < line_count; ++line) {
        nets |= has_bit(lines, line) ? net_bit(sensed[line]) : 0;
    }
    return nets;
}

std::optional<int> ProbeWiring::line_of(NetId net) const {
    const auto* const found = std::ranges::find(sensed, net);
    return found == sensed.end() ? std::nullopt : std::optional<int>(found - sensed.begin());
}

std::optional<NetId> Circuit::find_net(std::string_view name) const {
    const auto found = std::ranges::find_if(
        net_names, [name](const std::string& each) { return equal_ignoring_case(each, name); });
    return found == net_names.end() ? std::nullopt
                                    : std::optional<NetId>(found - net_names.begin());
}

std::string Circuit::names_of(Nets nets, std::string_view last_word) const {
    const auto count = static_cast<NetId>(net_names.size());
    std::vector<std::string> runs;
    for (NetId first = 0, last = 0; first < count; first = ++last) {
        if (!has_bit(nets, first)) {
            continue;
        }
        while (last + 1 < count && has_bit(nets, last + 1) &&
               follows(name_of(last), name_of(last + 1))) {
            ++last;
        }
        // Two are easier to read one by one.
        last = last == first + 1 ? first : last;
        runs.push_back(name_of(first) + (last == first ? "" : "-" + name_of(last)));
    }
    std::string text;
    for (const std::string& run : runs) {
        if (!text.empty()) {
            text += &run == &runs.back() ? " " + std::string(last_word) + " " : ", ";
        }
        text += run;
    }
    return text;
}

std::vector<const Part*> Circuit::parts() const {
    std::vector<const Part*> all{&cpu};
    for (const Chip& chip : chips) {
        all.push_back(&chip);
    }
    for (const Gate& gate : gates) {
        all.push_back(&gate);
    }
    return all;
}

std::vector<PartPin> Circuit::pins_on(NetId net) const {
    std::vector<PartPin> pins;
    for (const Part* part : parts()) {
        for (int pin = 0; pin < std::ssize(part->nets); ++pin) {
            if (part->nets[pin] == net && net != no_net) {
                pins.push_back({part, pin});
            }
        }
    }
    return pins;
}

std::optional<PartPin> Circuit::readable_pin(NetId net) const {
    for (const PartPin& pin : pins_on(net)) {
        if (pin.type().reg >= 0) {
            return pin;
        }
    }
    return std::nullopt;
}

bool Circuit::lacks_plug(const Chip& chip) const {
    if (const auto* serial = chip.as<Mc6850Chip>()) {
        return !serial->connector().has_plug;
    }
    return plug && !is_plug_fitted && (chip.all_nets() & plug->all_nets()) != 0;
}

Nets Circuit::across_plug(Nets nets) const {
    Nets joined = 0;
    for (int pin = 0; is_plug_fitted && plug && pin < 2 * Jumpers::most; ++pin) {
        if ((nets & net_bit(plug->nets[pin])) != 0) {
            joined |= net_bit(plug->nets[pin ^ Jumpers::most]);
        }
    }
    return joined;
}

}  // namespace kitrig::emu::inline circuit
