#include <fmt/core.h>

#include "emu/board/address_map.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using Words = YamlNode::Words;
using AnyModel = std::variant<emu::CpuType, emu::Device, emu::AnyChip, emu::AnyGate>;

// What `type` may say.
struct KindOfChip {
    std::string name;
    const emu::ChipType* type;  // null for memory
    Words settings;
    AnyModel (*read)(const YamlNode&);
};

template <auto Value>
AnyModel always(const YamlNode& /*node*/) {
    return Value;
}

AnyModel read_acia(const YamlNode& node) {
    emu::Mc6850Chip::Connector connector;
    if (const YamlNode* clock = node.find("baud_clock")) {
        connector.baud_clock_hz = clock->frequency();
        if (connector.baud_clock_hz < 1 || connector.baud_clock_hz > 2e6) {
            clock->fail("'baud_clock' must be from 1 Hz to 2 MHz");
        }
    }
    connector.cts_high = node.find("cts") != nullptr && read_is_high(node.at("cts"));
    connector.dcd_high = node.find("dcd") != nullptr && read_is_high(node.at("dcd"));
    connector.has_plug = read_flag(node, "loopback");
    return emu::Mc6850Chip(connector);
}

const std::vector<KindOfChip>& kinds_of_chip() {
    using namespace emu;
    static const std::vector<KindOfChip> kinds{
        {"mc6809", &pins_of_cpu(CpuType::m6809), {}, always<CpuType::m6809>},
        {"mc6800", &pins_of_cpu(CpuType::m6800), {}, always<CpuType::m6800>},
        {"mc6802", &pins_of_cpu(CpuType::m6800), {}, always<CpuType::m6800>},
        {"ram", nullptr, {}, always<Device::ram>},
        {"rom", nullptr, {}, always<Device::monitor>},
        {"empty_socket", nullptr, {}, always<Device::empty_socket>},
        {"mc6821",
         &Mc6821Chip::type(),
         {},
         [](const YamlNode&) -> AnyModel { return Mc6821Chip(); }},
        {"mc6850",
         &Mc6850Chip::type(),
         {"baud_clock", "cts", "dcd", "loopback", "optional"},
         read_acia},
        {"counter",
         &Counter::type(),
         {"cycles", "free_running"},
         [](const YamlNode& node) -> AnyModel {
             return Counter(node.at("cycles").integer(2, 65536),
                            read_flag(node, "free_running", true));
         }},
        {"key_matrix",
         &KeyMatrix::type(),
         {"selected", "open_collector", "keys", "reset_key", "aliases"},
         [](const YamlNode& node) -> AnyModel {
             return KeyMatrix{read_is_high(node.at("selected")), read_flag(node, "open_collector")};
         }},
        {"mux4",
         &Multiplexer::type(),
         {"inverts"},
         [](const YamlNode& node) -> AnyModel { return Multiplexer{read_flag(node, "inverts")}; }},
        {"and", &AndGate::type(), {}, [](const YamlNode&) -> AnyModel { return AndGate{false}; }},
        {"nand", &AndGate::type(), {}, [](const YamlNode&) -> AnyModel { return AndGate{true}; }},
    };
    return kinds;
}

struct Entry {
    const YamlNode* node;
    emu::Part part;
    AnyModel model;

    bool is_cpu() const { return std::holds_alternative<emu::CpuType>(model); }
    bool is_on_bus() const { return part.type == nullptr || part.type->registers != 0; }
};

Entry read_entry(const YamlNode& node) {
    Words names;
    for (const KindOfChip& kind : kinds_of_chip()) {
        names.push_back(kind.name);
    }
    const KindOfChip& kind = kinds_of_chip()[node.at("type").choice(names)];
    Words fields{"type", "title", "label", "inferred"};
    fields.insert(fields.end(), kind.settings.begin(), kind.settings.end());
    if (kind.type == nullptr || kind.type->registers != 0) {
        fields.insert(fields.end(), {"at", "ignores"});
    }
    emu::Part part{.type = kind.type};
    for (const emu::PinType& pin :
         kind.type != nullptr ? std::span(kind.type->pins) : std::span<const emu::PinType>()) {
        part.nets.push_back(emu::no_net);
        if (!pin.field.empty() && pin.field != fields.back()) {
            fields.push_back(pin.field);
        }
    }
    node.allow_only(fields);
    part.name = checked_name(node, node.key(), "chip");
    part.title = node.text_or("title", part.name);
    part.label = node.text_or("label");
    part.inferred = read_inferred(node);
    part.is_optional = read_flag(node, "optional") && !read_flag(node, "loopback");
    return {&node, part, kind.read(node)};
}

// Wires those groups of pins that are interrupt outputs, or those that are not.
void wire(Entry& entry, bool interrupt_outputs, NetReader& reader) {
    const std::vector<emu::PinType>& pins = entry.part.type->pins;
    for (std::size_t first = 0, count = 0; first < pins.size(); first += count) {
        const emu::PinType& pin = pins[first];
        count = std::ranges::count(pins, pin.field, &emu::PinType::field);
        if (pin.field.empty() ||
            (pin.kind == emu::PinKind::interrupt_output) != interrupt_outputs) {
            continue;
        }
        const bool may_be_open = entry.is_cpu() || entry.is_on_bus();
        const YamlNode* field =
            may_be_open ? entry.node->find(pin.field) : &entry.node->at(pin.field);
        NetList nets;
        if (field != nullptr && !field->is_empty()) {
            nets = reader.add_all(*field, 1, count);
        }
        // A program can still work a pin that leads nowhere, and a fault can be on it.
        while (may_be_open && !interrupt_outputs && nets.size() < count) {
            nets.push_back(reader.add(
                *entry.node, (entry.is_cpu() ? "" : entry.part.name + "_") + to_upper(pin.field) +
                                 (count == 1 ? "" : std::to_string(nets.size()))));
        }
        std::ranges::copy(nets, entry.part.nets.begin() + static_cast<long>(first));
    }
}

// Nets are numbered as they come up. Ports come first, so that each is one run of bits.
void wire_all(std::vector<Entry>& entries, NetReader& reader) {
    const auto rank = [](const Entry& entry) {
        return entry.is_on_bus() ? 0 : entry.is_cpu() ? 1 : 2;
    };
    std::ranges::stable_sort(entries, {}, rank);
    for (const bool interrupt_outputs : {false, true}) {
        for (Entry& entry : entries) {
            if (entry.part.type != nullptr) {
                wire(entry, interrupt_outputs, reader);
            }
        }
    }
}

void add_entry(const Entry& entry, Profile& profile) {
    const YamlNode& node = *entry.node;
    emu::Circuit& circuit = profile.circuit;
    emu::Region region{entry.part};
    if (entry.is_on_bus()) {
        read_window(node, region);
    }
    if (const auto* cpu = std::get_if<emu::CpuType>(&entry.model)) {
        if (circuit.cpu.type != nullptr) {
            node.fail("a board has only one CPU");
        }
        profile.cpu = *cpu;
        circuit.cpu = entry.part;
    } else if (const auto* memory = std::get_if<emu::Device>(&entry.model)) {
        region.device = *memory;
        add_region(node, region, profile);
    } else if (const auto* chip = std::get_if<emu::AnyChip>(&entry.model)) {
        if (std::holds_alternative<emu::Counter>(*chip) &&
            circuit.find_chip<emu::Counter>() != nullptr) {
            node.fail("a board has only one counter");
        }
        add_chip(node, {entry.part, *chip}, region, profile);
    } else {
        circuit.gates.push_back({entry.part, std::get<emu::AnyGate>(entry.model)});
        if (circuit.gates.back().as<emu::KeyMatrix>() != nullptr) {
            read_keys(node, circuit.gates.back(), profile);
        }
    }
}

void put_gates_in_order(const YamlNode& chips, std::vector<emu::Gate>& gates) {
    for (auto next = gates.begin(); next != gates.end(); ++next) {
        emu::Nets still_to_come = 0;
        for (const emu::Gate& gate : std::span(next, gates.end())) {
            still_to_come |= gate.nets_where(&emu::PinType::can_drive);
        }
        const auto ready = std::find_if(next, gates.end(), [=](const emu::Gate& gate) {
            return (gate.nets_where(&emu::PinType::can_listen) & still_to_come) == 0;
        });
        if (ready == gates.end()) {
            chips.fail(in_quotes(next->name) + " is fed by gates that feed each other in a circle");
        }
        std::rotate(next, ready, ready + 1);
    }
}

// A net that is misspelt at one end would otherwise make a board that looks faulty.
void refuse_loose_inputs(const Entry& entry, const emu::Circuit& circuit) {
    for (std::size_t pin = 0; pin < entry.part.nets.size() && !entry.is_cpu(); ++pin) {
        const emu::NetId net = entry.part.nets[pin];
        const emu::PinType& type = entry.part.type->pins[pin];
        if (type.reg < 0 && circuit.pins_on(net).size() == 1) {
            entry.node->at(type.field)
                .fail(fmt::format("the net {} leads to no other pin",
                                  in_quotes(circuit.name_of(net))));
        }
    }
}

}  // namespace

std::vector<std::string> read_inferred(const YamlNode& node) {
    Words fields{"all"};
    for (const YamlNode& field : node.fields()) {
        fields.push_back(field.key());
    }
    Words names;
    if (const YamlNode* inferred = node.find("inferred")) {
        for (const YamlNode& item : inferred->one_or_items()) {
            names.push_back(fields[item.choice(fields)]);
        }
    }
    return names;
}

void add_chip(const YamlNode& node, emu::Chip chip, emu::Region window, Profile& profile) {
    std::vector<emu::Chip>& chips = profile.circuit.chips;
    if (chips.size() == emu::Route::most_chips) {
        node.fail(fmt::format("this makes more than {} chips that have a state", chips.size()));
    }
    if (window.range.size != 0) {
        const unsigned registers = chip.type->registers;
        if (window.range.size != registers || window.range.first % registers != 0) {
            node.fail(fmt::format(
                "the {0} takes {1} addresses, from a multiple of {1}; 'ignores' gives it mirrors",
                chip.title, registers));
        }
        window.device = emu::Device::chip;
        window.chip = chips.size();
        chip.address = window.range.first;
        add_region(node, window, profile);
    }
    chips.push_back(std::move(chip));
}

void read_chips(const YamlNode& chips, NetReader& nets, Profile& profile) {
    constexpr std::size_t most_entries = 96;
    std::vector<Entry> entries;
    for (const YamlNode& node : chips.fields()) {
        if (entries.size() == most_entries) {
            node.fail(fmt::format("this makes more than {} chips", most_entries));
        }
        if (!node.is_empty()) {
            entries.push_back(read_entry(node));
            if (std::ranges::count(entries, entries.back().part.name,
                                   [](const Entry& each) { return each.part.name; }) > 1) {
                node.fail("there is already a chip called " + in_quotes(node.key()));
            }
        }
    }
    wire_all(entries, nets);
    for (const Entry& entry : entries) {
        add_entry(entry, profile);
    }
    emu::Circuit& circuit = profile.circuit;
    if (circuit.cpu.type == nullptr || circuit.find_gate<emu::KeyMatrix>() == nullptr) {
        chips.fail(
            fmt::format("'chips' has no {}", circuit.cpu.type == nullptr ? "CPU" : "key_matrix"));
    }
    check_memory_map(chips, profile);
    put_gates_in_order(chips, circuit.gates);
    for (const Entry& entry : entries) {
        refuse_loose_inputs(entry, circuit);
    }
}

}  // namespace kitrig::profiles
