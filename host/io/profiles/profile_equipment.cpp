#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using emu::Control;
using emu::Indicator;

constexpr std::size_t aux_line_count = 8;

emu::Contact next_spare_contact(const YamlNode& node, int wanted, const Profile& profile) {
    const int used = std::popcount(profile.wired_spare_contacts());
    if (used + wanted > emu::spare_contacts) {
        node.fail(fmt::format("this makes {} spare contacts, and a probe has {}", used + wanted,
                              emu::spare_contacts));
    }
    return emu::first_spare_contact + used;
}

double read_volts(const YamlNode& parent, std::string_view key, double otherwise) {
    const YamlNode* node = parent.find(key);
    const auto volts = node != nullptr ? parse_volts(node->text()) : otherwise;
    if (!volts || *volts < 0.1 || *volts > 10) {
        parent.at(key).fail(in_quotes(key) + " must be from 0.1 V to 10 V, with its unit");
    }
    return *volts;
}

// The fields that any device has, and its own.
void allow_fields(const YamlNode& node, YamlNode::Words own) {
    own.insert(own.begin(), {"device", "name", "inferred"});
    read_inferred(node.allow_only(own));
}

class EquipmentReader {
public:
    EquipmentReader(NetReader& nets, Profile& profile)
        : nets_(nets), profile_(profile), free_(nets.free_nets()) {}

    void read(const YamlNode& node) {
        switch (node.at("device").choice(
            {"leds", "switches", "button", "adc0804", "dac0830", "speaker"})) {
            case 0: return read_leds(node);
            case 1: return read_switches(node);
            case 2: return read_button(node);
            case 3: return read_adc(node);
            case 4: return read_dac(node);
            default: return read_speaker(node);
        }
    }

    // Both need the whole list.
    void wire_ladder() {
        if (ladder_node_ != nullptr) {
            Control& ladder = profile_.lab.adc->ladder.value();
            ladder.first_contact = next_spare_contact(*ladder_node_, ladder.width, profile_);
            profile_.lab.controls.push_back(ladder);
        }
    }
    void wire_aux_lines() {
        if (profile_.wired_aux_lines() == 0) {
            std::ranges::copy(common_port(), aux_nets().begin());
        }
        for (std::size_t index = 0; index < outputs_.size(); ++index) {
            for (const emu::NetId net : outputs_[index].nets) {
                profile_.lab.indicators[index].lines.push_back(
                    emu::first_aux_line + aux_line_for(*outputs_[index].node, net));
            }
        }
    }

private:
    struct Output {
        const YamlNode* node;
        NetList nets;
    };

    void read_leds(const YamlNode& node) {
        allow_fields(node, {"pins", "lit"});
        const YamlNode* lit = node.find("lit");
        add_indicator(node,
                      {.name = new_name(node, "LED"),
                       .kind = Indicator::Kind::leds,
                       .is_active_high = lit == nullptr || read_is_high(*lit)},
                      read_outputs(node.at("pins"), 1, 8));
    }

    void read_speaker(const YamlNode& node) {
        allow_fields(node, {"pins"});
        add_indicator(node, {new_name(node, "SPEAKER"), Indicator::Kind::speaker},
                      read_outputs(node.at("pins"), 1, 8));
    }

    void read_switches(const YamlNode& node) {
        allow_fields(node, {"pins"});
        add_input(node, new_name(node, "SW"), Control::Kind::switches,
                  nets_.read_all(node.at("pins"), 1, 8, free_));
    }

    void read_button(const YamlNode& node) {
        allow_fields(node, {"pin"});
        const emu::NetId net = nets_.read(node.at("pin"), free_);
        const std::string name = new_name(node, profile_.circuit.name_of(net));
        if (name.find_first_not_of("0123456789ABCDEF") == std::string::npos) {
            node.fail("the button " + in_quotes(name) + " would be taken for hex digits");
        }
        add_input(node, name, Control::Kind::button, {net});
    }

    void read_dac(const YamlNode& node) {
        allow_fields(node, {"port", "address", "reference", "output"});
        const YamlNode* output = node.find("output");
        const bool is_bipolar = output == nullptr || output->choice({"unipolar", "bipolar"}) == 1;
        const double reference = read_volts(node, "reference", 5);
        Indicator dac{.name = new_name(node, "DAC"),
                      .kind = Indicator::Kind::dac,
                      .zero_volts = is_bipolar ? -reference : 0,
                      .volts_per_step = reference / (is_bipolar ? 128 : 256)};
        if (!is_on_bus(node)) {
            return add_indicator(node, dac, read_outputs(node.at("port"), 8, 8));
        }
        NetList code;
        while (code.size() < aux_line_count) {
            code.push_back(nets_.add(node, fmt::format("{}_CODE{}", dac.name, code.size())));
        }
        add_converter(node, dac.name, emu::Dac0830Chip(), code);
        add_indicator(node, dac, code);
    }

    void read_adc(const YamlNode& node) {
        YamlNode::Words fields{"input", "ladder", "full_scale", "conversion"};
        const bool is_bus = is_on_bus(node);
        const YamlNode::Words own =
            is_bus ? YamlNode::Words{"address"} : YamlNode::Words{"port", "start", "done", "read"};
        fields.insert(fields.end(), own.begin(), own.end());
        allow_fields(node, fields);
        if (profile_.lab.adc) {
            node.fail("a board takes only one adc0804");
        }
        emu::AdcSetup& adc = profile_.lab.adc.emplace();
        const std::string name = new_name(node, "ADC");
        const NetList nets = is_bus ? NetList() : read_adc_nets(node);
        add_converter(node, name, emu::Adc0804Chip(!is_bus && node.find("read") == nullptr), nets);
        adc.full_scale_volts = read_volts(node, "full_scale", adc.full_scale_volts);
        if (const YamlNode* conversion = node.find("conversion")) {
            adc.conversion_seconds = to_seconds(conversion->duration());
            if (adc.conversion_seconds < 10e-6 || adc.conversion_seconds > 10e-3) {
                conversion->fail("'conversion' must be from 10 us to 10 ms");
            }
        }
        read_adc_input(node, name, adc);
    }

    // In the order of its pins.
    NetList read_adc_nets(const YamlNode& node) {
        NetList nets = nets_.read_all(node.at("port"), 8, 8, free_);
        nets.push_back(read_outputs(node.at("start"), 1, 1).front());
        const YamlNode* done = node.find("done");
        const YamlNode* read = node.find("read");
        nets.push_back(done != nullptr ? nets_.read(*done, free_) : emu::no_net);
        nets.push_back(read != nullptr ? read_outputs(*read, 1, 1).front() : emu::no_net);
        for (const emu::NetId net : nets) {
            nets_.claim(node, net == emu::no_net ? NetList() : NetList{net});
        }
        return nets;
    }

    void read_adc_input(const YamlNode& node, const std::string& name, emu::AdcSetup& adc) {
        ladder_node_ = node.find("ladder");
        const YamlNode* input = node.find("input");
        if ((input == nullptr) == (ladder_node_ == nullptr)) {
            node.fail("an adc0804 takes either 'input', a voltage or wave, or 'ladder', its bits");
        }
        if (input == nullptr) {
            adc.ladder = {name, Control::Kind::ladder, 0,
                          static_cast<int>(ladder_node_->integer(1, 8))};
        } else if (const auto signal = parse_signal(input->text())) {
            adc.input = *signal;
        } else {
            input->fail(in_quotes(input->text()) + " is not " + signal_examples);
        }
    }

    static bool is_on_bus(const YamlNode& node) {
        if ((node.find("address") == nullptr) == (node.find("port") == nullptr)) {
            node.fail("a converter takes either 'port', its eight nets, or 'address', on the bus");
        }
        return node.find("address") != nullptr;
    }

    template <typename Model>
    void add_converter(const YamlNode& node, const std::string& name, const Model& model,
                       NetList nets) {
        nets.resize(Model::type().pins.size(), emu::no_net);
        const emu::Part part{{name, name, "", read_inferred(node)}, &Model::type(), nets, true};
        emu::Region window{part};
        if (const YamlNode* field = node.find("address")) {
            const auto address = parse_address(field->text());
            if (!address || *address % 2 != 0) {
                field->fail(in_quotes(field->text()) + " is not an even hexadecimal address");
            }
            window.range = {*address, 2};
        }
        add_chip(node, {part, model}, window, profile_);
        profile_.circuit.pulled_up |=
            part.nets_where([](const emu::PinType& pin) { return pin.field == "done"; });
    }

    std::string new_name(const YamlNode& node, const std::string& otherwise) {
        std::string name = checked_name(node, node.text_or("name", otherwise), "device");
        if (profile_.find_key(name) != nullptr || profile_.find_control(name) != nullptr ||
            std::ranges::count(names_, name) != 0) {
            node.fail("there is already a key or a device called " + in_quotes(name));
        }
        names_.push_back(name);
        return name;
    }

    NetList read_outputs(const YamlNode& node, std::size_t least, std::size_t most) const {
        emu::Nets outputs = 0;
        for (const emu::Chip& chip : profile_.circuit.chips) {
            outputs |= chip.nets_where(
                [](const emu::PinType& pin) { return pin.reg >= 0 && pin.can_drive(); });
        }
        return nets_.read_all(node, least, most, outputs & free_);
    }

    // Switches and buttons come with pull-ups.
    void add_input(const YamlNode& node, const std::string& name, Control::Kind kind,
                   const NetList& nets) {
        nets_.claim(node, nets);
        for (const emu::NetId net : nets) {
            profile_.circuit.pulled_up |= emu::net_bit(net);
        }
        add_control(node, name, kind, nets, profile_);
    }

    // Its nets are not claimed, since LEDs may watch any line.
    void add_indicator(const YamlNode& node, const Indicator& indicator, const NetList& nets) {
        profile_.lab.indicators.push_back(indicator);
        outputs_.push_back({&node, nets});
    }

    // The nets of the port that holds all outputs, if one does: one cable then serves.
    NetList common_port() const {
        emu::Nets all = 0;
        for (const Output& output : outputs_) {
            for (const emu::NetId net : output.nets) {
                all |= emu::net_bit(net);
            }
        }
        const auto first =
            profile_.circuit.readable_pin(all == 0 ? emu::no_net : std::countr_zero(all));
        NetList port;
        for (int pin = 0; first && pin < std::ssize(first->part->nets); ++pin) {
            const emu::PartPin each{first->part, pin};
            if (each.type().is_port() && each.type().reg == first->type().reg) {
                port.push_back(each.net());
                all &= ~emu::net_bit(each.net());
            }
        }
        return all == 0 ? port : NetList();
    }

    std::span<emu::NetId> aux_nets() {
        return std::span(profile_.circuit.probe.sensed).subspan(emu::first_aux_line);
    }

    int aux_line_for(const YamlNode& node, emu::NetId net) {
        const std::span<emu::NetId> sensed = aux_nets();
        const auto line = std::ranges::find_if(
            sensed, [net](emu::NetId each) { return each == net || each == emu::no_net; });
        if (line == sensed.end()) {
            node.fail("the probe cannot see this output: its 8 auxiliary lines are taken");
        }
        *line = net;
        return static_cast<int>(line - sensed.begin());
    }

    NetReader& nets_;
    Profile& profile_;
    emu::Nets free_;
    std::vector<std::string> names_;
    std::vector<Output> outputs_;  // one for each indicator
    const YamlNode* ladder_node_ = nullptr;
};

}  // namespace

void add_control(const YamlNode& node, const std::string& name, Control::Kind kind,
                 const NetList& nets, Profile& profile) {
    const int width = static_cast<int>(nets.size());
    profile.lab.controls.push_back({name, kind, next_spare_contact(node, width, profile), width});
    NetList& spare = profile.circuit.probe.spare_contacts;
    spare.insert(spare.end(), nets.begin(), nets.end());
}

void read_equipment(const YamlNode& list, NetReader& nets, Profile& profile) {
    if (profile.circuit.is_plug_fitted) {
        list.fail("the loopback plug leaves no room for equipment");
    }
    EquipmentReader reader(nets, profile);
    for (const YamlNode& node : list.items(0, 32)) {
        reader.read(node);
    }
    reader.wire_ladder();
    reader.wire_aux_lines();
}

}  // namespace kitrig::profiles
