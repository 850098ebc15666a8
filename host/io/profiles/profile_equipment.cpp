#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cctype>

#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using emu::Control;
using emu::Indicator;
using PinList = std::vector<emu::Pin>;

constexpr emu::Pins user_c2_pins = emu::pin_bit(emu::first_user_pin + emu::ca2_pin) |
                                   emu::pin_bit(emu::first_user_pin + emu::cb2_pin);
constexpr PinChoice user_outputs{pin_run(emu::first_user_pin, 16) | user_c2_pins,
                                 "UPA0-UPA7, UPB0-UPB7, UCA2 or UCB2"};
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

class EquipmentReader {
public:
    EquipmentReader(PinReader& pins, Profile& profile) : pins_(pins), profile_(profile) {}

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
        emu::AuxWiring& aux = profile_.aux;
        if (!aux.sensed_port && !aux.senses_dac) {
            aux.sensed_port = common_port();
        }
        for (std::size_t index = 0; index < outputs_.size(); ++index) {
            for (const emu::Pin pin : outputs_[index].pins) {
                profile_.lab.indicators[index].lines.push_back(
                    emu::first_aux_line + aux_line_for(*outputs_[index].node, pin));
            }
        }
    }

private:
    struct Output {
        const YamlNode* node;
        PinList pins;
    };

    void read_leds(const YamlNode& node) {
        node.allow_only({"device", "name", "pins", "lit"});
        const YamlNode* lit = node.find("lit");
        add_indicator(node,
                      {.name = new_name(node, "LED"),
                       .kind = Indicator::Kind::leds,
                       .is_active_high = lit == nullptr || read_is_high(*lit)},
                      read_pins(node.at("pins"), user_outputs));
    }

    void read_speaker(const YamlNode& node) {
        node.allow_only({"device", "name", "pins"});
        add_indicator(node, {new_name(node, "SPEAKER"), Indicator::Kind::speaker},
                      read_pins(node.at("pins"), user_outputs));
    }

    void read_switches(const YamlNode& node) {
        node.allow_only({"device", "name", "pins"});
        add_input(node, new_name(node, "SW"), Control::Kind::switches,
                  read_pins(node.at("pins"), spare_targets));
    }

    void read_button(const YamlNode& node) {
        node.allow_only({"device", "name", "pin"});
        const emu::Pin pin = pins_.read(node.at("pin"), spare_targets);
        const std::string name = new_name(node, emu::pin_name(pin));
        if (name.find_first_not_of("0123456789ABCDEF") == std::string::npos) {
            node.fail("the button " + in_quotes(name) + " would be taken for hex digits");
        }
        add_input(node, name, Control::Kind::button, {pin});
    }

    void read_dac(const YamlNode& node) {
        node.allow_only({"device", "name", "port", "address", "reference", "output"});
        const YamlNode* output = node.find("output");
        const bool is_bipolar = output == nullptr || output->choice({"unipolar", "bipolar"}) == 1;
        const double reference = read_volts(node, "reference", 5);
        Indicator dac{.name = new_name(node, "DAC"),
                      .kind = Indicator::Kind::dac,
                      .zero_volts = is_bipolar ? -reference : 0,
                      .volts_per_step = reference / (is_bipolar ? 128 : 256)};
        if (!is_on_bus(node)) {
            return add_indicator(node, dac, port_pins(node.at("port")));
        }
        if (profile_.aux.senses_dac || profile_.aux.sensed_port) {
            refuse_aux_lines(node);
        }
        add_converter(node, dac.name, emu::Device::dac);
        profile_.aux.senses_dac = true;
        for (int line = 0; line < static_cast<int>(aux_line_count); ++line) {
            dac.lines.push_back(emu::first_aux_line + line);
        }
        add_indicator(node, dac, {});
    }

    void read_adc(const YamlNode& node) {
        YamlNode::Words fields{"device", "name", "input", "ladder", "full_scale", "conversion"};
        const bool is_bus = is_on_bus(node);
        const YamlNode::Words own =
            is_bus ? YamlNode::Words{"address"} : YamlNode::Words{"port", "start", "done", "read"};
        fields.insert(fields.end(), own.begin(), own.end());
        node.allow_only(fields);
        if (profile_.lab.adc) {
            node.fail("a board takes only one adc0804");
        }
        emu::AdcSetup& adc = profile_.lab.adc.emplace();
        const std::string name = new_name(node, "ADC");
        if (is_bus) {
            add_converter(node, name, emu::Device::adc);
        } else {
            adc.pins = read_adc_pins(node);
        }
        adc.full_scale_volts = read_volts(node, "full_scale", adc.full_scale_volts);
        if (const YamlNode* conversion = node.find("conversion")) {
            adc.conversion_seconds = to_seconds(conversion->duration());
            if (adc.conversion_seconds < 10e-6 || adc.conversion_seconds > 10e-3) {
                conversion->fail("'conversion' must be from 10 us to 10 ms");
            }
        }
        read_adc_input(node, name, adc);
    }

    emu::AdcPins read_adc_pins(const YamlNode& node) {
        const PinList data = port_pins(node.at("port"));
        for (const emu::Pin pin : data) {
            pins_.claim(node, pin);
        }
        emu::AdcPins wired{data.front(), pins_.claim(node.at("start"), user_outputs)};
        if (const YamlNode* done = node.find("done")) {
            wired.done = pins_.claim(*done, spare_targets);
            profile_.aux.pulled_up |= emu::pin_bit(*wired.done);
        }
        if (const YamlNode* read = node.find("read")) {
            wired.read = pins_.claim(*read, user_outputs);
        }
        return wired;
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
            node.fail("a converter takes either 'port', on the user PIA, or 'address', on the bus");
        }
        return node.find("address") != nullptr;
    }

    void add_converter(const YamlNode& node, const std::string& name, emu::Device device) {
        const YamlNode& field = node.at("address");
        const auto address = parse_address(field.text());
        if (!address || *address % 2 != 0) {
            field.fail(in_quotes(field.text()) + " is not an even hexadecimal address");
        }
        add_region(field, {name, device, {*address, 2}}, profile_);
    }

    std::string new_name(const YamlNode& node, const std::string& otherwise) {
        const YamlNode* field = node.find("name");
        std::string name = field != nullptr ? to_upper(field->text()) : otherwise;
        const auto is_allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
        if (name.empty() || !std::all_of(name.begin(), name.end(), is_allowed)) {
            node.fail("the name " + in_quotes(name) + " must be letters, digits and _");
        }
        if (profile_.find_key(name) != nullptr || profile_.find_control(name) != nullptr ||
            std::find(names_.begin(), names_.end(), name) != names_.end()) {
            node.fail("there is already a key or a device called " + in_quotes(name));
        }
        names_.push_back(name);
        return name;
    }

    PinList port_pins(const YamlNode& node) const {
        PinList pins;
        for (const emu::Pin first = pins_.read_user_port(node); pins.size() < 8;) {
            pins.push_back(first + static_cast<int>(pins.size()));
        }
        return pins;
    }

    // A port, one pin, or a list of pins.
    PinList read_pins(const YamlNode& node, const PinChoice& choice) const {
        if (!node.is_list()) {
            const std::string name = to_upper(node.text());
            return name == "UPA" || name == "UPB" ? port_pins(node)
                                                  : PinList{pins_.read(node, choice)};
        }
        PinList pins;
        for (const YamlNode& item : node.items(1, 8)) {
            pins.push_back(pins_.read(item, choice));
        }
        return pins;
    }

    // Switches and buttons come with pull-ups.
    void add_input(const YamlNode& node, const std::string& name, Control::Kind kind,
                   const PinList& pins) {
        for (const emu::Pin pin : pins) {
            pins_.claim(node, pin);
            profile_.aux.pulled_up |= emu::pin_bit(pin);
        }
        add_control(node, name, kind, pins, profile_);
    }

    // Its pins are not claimed, since LEDs may watch any line.
    void add_indicator(const YamlNode& node, const Indicator& indicator, const PinList& pins) {
        profile_.lab.indicators.push_back(indicator);
        outputs_.push_back({&node, pins});
    }

    std::optional<emu::Pin> common_port() const {
        emu::Pins all = 0;
        for (const Output& output : outputs_) {
            for (const emu::Pin pin : output.pins) {
                all |= emu::pin_bit(pin);
            }
        }
        for (const emu::Pin port : {emu::first_user_pin, emu::first_user_pin + emu::port_b_pin}) {
            if (all != 0 && (all & ~pin_run(port, 8)) == 0) {
                return port;
            }
        }
        return std::nullopt;
    }

    int aux_line_for(const YamlNode& node, emu::Pin pin) {
        emu::AuxWiring& aux = profile_.aux;
        if (aux.sensed_port && emu::has_pin(pin_run(*aux.sensed_port, 8), pin)) {
            return pin - *aux.sensed_port;
        }
        PinList& sensed = aux.sensed_pins;
        const std::size_t line = std::find(sensed.begin(), sensed.end(), pin) - sensed.begin();
        if (aux.sensed_port || aux.senses_dac || line == aux_line_count) {
            refuse_aux_lines(node);
        }
        if (line == sensed.size()) {
            sensed.push_back(pin);
        }
        return static_cast<int>(line);
    }

    [[noreturn]] static void refuse_aux_lines(const YamlNode& node) {
        node.fail("the probe cannot see this output: its 8 auxiliary lines are taken");
    }

    PinReader& pins_;
    Profile& profile_;
    std::vector<std::string> names_;
    std::vector<Output> outputs_;  // one for each indicator
    const YamlNode* ladder_node_ = nullptr;
};

}  // namespace

void add_control(const YamlNode& node, const std::string& name, Control::Kind kind,
                 const PinList& pins, Profile& profile) {
    const int width = static_cast<int>(pins.size());
    profile.lab.controls.push_back({name, kind, next_spare_contact(node, width, profile), width});
    profile.aux.spare_contacts.insert(profile.aux.spare_contacts.end(), pins.begin(), pins.end());
}

void read_equipment(const YamlNode& list, PinReader& pins, Profile& profile) {
    if (profile.aux.loopback) {
        list.fail("the loopback plug leaves no room for equipment");
    }
    EquipmentReader reader(pins, profile);
    for (const YamlNode& node : list.items(0, 32)) {
        reader.read(node);
    }
    reader.wire_ladder();
    reader.wire_aux_lines();
}

}  // namespace kitrig::profiles
