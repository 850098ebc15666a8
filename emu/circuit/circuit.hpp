#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "emu/chips/converters.hpp"
#include "emu/chips/counter.hpp"
#include "emu/chips/gates.hpp"
#include "emu/chips/mc6821_chip.hpp"
#include "emu/chips/mc6850_chip.hpp"
#include "emu/chips/tape_player.hpp"
#include "emu/cpu/cpu_type.hpp"

namespace kitrig::emu::inline circuit {

// A wire of the board, outside the address and data buses.
using NetId = int;
constexpr NetId no_net = -1;
constexpr int most_nets = 64;

// Bit n stands for net n: its level, or its membership of a set.
using Nets = std::uint64_t;
constexpr Nets net_bit(NetId net) {
    return net == no_net ? 0 : Nets{1} << net;
}

using AnyChip = std::variant<Mc6821Chip, Mc6850Chip, Counter, TapePlayer, Adc0804Chip, Dac0830Chip>;
using AnyGate = std::variant<KeyMatrix, Multiplexer, AndGate, Jumpers>;

// The CPU's pins that are nets, in the order of its ChipType.
enum CpuPin { irq_pin, firq_pin, nmi_pin, reset_pin };

const ChipType& pins_of_cpu(CpuType cpu);

// How a profile names something on the board.
struct Naming {
    std::string name;   // in fault ids
    std::string title;  // in messages
    std::string label;  // as printed on the board; may be empty
    // The fields that no source states, or the one word "all".
    std::vector<std::string> inferred;

    bool is_inferred(std::string_view field) const {
        return std::ranges::any_of(
            inferred, [field](const std::string& each) { return each == field || each == "all"; });
    }
};

// Anything with pins.
struct Part : Naming {
    const ChipType* type = nullptr;
    std::vector<NetId> nets;    // one for each pin of the type
    bool is_equipment = false;  // attached to the board, and not tested with it
    bool is_optional = false;   // a sound board may lack it
    std::uint16_t address = 0;  // of its first register

    template <typename Predicate>
    Nets nets_where(Predicate is_wanted) const {
        Nets found = 0;
        for (std::size_t pin = 0; pin < nets.size(); ++pin) {
            found |= std::invoke(is_wanted, type->pins[pin]) ? net_bit(nets[pin]) : 0;
        }
        return found;
    }
    Nets all_nets() const {
        return nets_where([](const PinType&) { return true; });
    }
};

// A part and its model, as it is before power comes on.
template <typename AnyModel>
struct ModelledPart : Part {
    AnyModel model;

    template <typename Model>
    const Model* as() const {
        return std::get_if<Model>(&model);
    }
};
using Chip = ModelledPart<AnyChip>;
using Gate = ModelledPart<AnyGate>;

struct PartPin {
    const Part* part = nullptr;
    int pin = 0;

    const PinType& type() const { return part->type->pins[pin]; }
    NetId net() const { return part->nets[pin]; }
    // Where a program finds its level or its flag, and what it reads to clear the flag.
    std::uint16_t address() const { return part->address + type().reg; }
    std::uint16_t clearing_address() const { return part->address + type().clearing_reg; }
    NetId interrupt_net() const { return part->nets[type().interrupt_pin]; }
};

// The nets on which a probe is hooked, apart from the keypad's and RESET.
struct ProbeWiring {
    ProbeWiring() { sensed.fill(no_net); }

    std::array<NetId, line_count> sensed{};  // for each bit of Lines
    std::vector<NetId> spare_contacts;       // what each pulls to ground

    Lines wired_aux_lines() const;
    Nets nets_of(Lines lines) const;
    std::optional<int> line_of(NetId net) const;
};

// The schematic, without the buses and the memory.
struct Circuit {
    std::vector<std::string> net_names;
    Part cpu;
    std::vector<Chip> chips;
    std::vector<Gate> gates;   // each before those that it feeds
    std::optional<Gate> plug;  // for loopback tests
    bool is_plug_fitted = false;
    Nets pulled_up = 0;
    ProbeWiring probe;

    std::optional<NetId> find_net(std::string_view name) const;  // in either case
    const std::string& name_of(NetId net) const { return net_names.at(net); }
    // Such as "D0-D3, D7 and RW", with `last_word` before the last.
    std::string names_of(Nets nets, std::string_view last_word = "and") const;

    std::vector<const Part*> parts() const;  // the CPU, chips and gates
    std::vector<PartPin> pins_on(NetId net) const;
    // A pin on the net that a program can look at.
    std::optional<PartPin> readable_pin(NetId net) const;
    // The nets that the plug joins to these, if it is fitted.
    Nets across_plug(Nets nets) const;
    // Whether the chip's pins go to a connector that takes a loopback plug, and it is not there.
    bool lacks_plug(const Chip& chip) const;

    // The first with this model, or null.
    template <typename Model>
    const Chip* find_chip() const {
        const auto found = std::ranges::find_if(chips, &Chip::as<Model>);
        return found == chips.end() ? nullptr : &*found;
    }
    template <typename Model>
    const Gate* find_gate() const {
        const auto found = std::ranges::find_if(gates, &Gate::as<Model>);
        return found == gates.end() ? nullptr : &*found;
    }
};

}  // namespace kitrig::emu::inline circuit
