#include "host/io/profiles/format_1.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using Fields = std::vector<YamlNode>;
using Words = YamlNode::Words;

Words pins_in(const Words& runs) {
    Words pins;
    for (const std::string& run : runs) {
        std::ranges::copy(names_in_run(run), std::back_inserter(pins));
    }
    return pins;
}

void copy_fields(const YamlNode& from, const Words& keys, Fields& to) {
    for (const std::string& key : keys) {
        if (const YamlNode* field = from.find(key)) {
            to.push_back(*field);
        }
    }
}

Fields texts(const YamlNode& origin,
             const std::vector<std::pair<std::string, std::string>>& pairs) {
    Fields fields;
    for (const auto& [key, text] : pairs) {
        fields.push_back(origin.as_text(key, text));
    }
    return fields;
}

class Translator {
public:
    explicit Translator(const YamlNode& root) : root_(root) {}

    YamlNode translate() {
        copy_fields(
            root_, {"name", "description", "clock", "reset_timing", "cassette", "equipment"}, top_);
        const YamlNode& cpu = root_.at("cpu");
        const bool is_6809 = cpu.choice({"6809", "6800", "6802"}) == 0;
        chips_.push_back(cpu.as_map("CPU", texts(cpu, {{"type", "mc" + cpu.text()}})));
        if (!is_6809) {
            top_.push_back(cpu.as_text("unused_nets", "FIRQ"));
        }
        translate_memory(root_.at("memory"));
        translate_display(root_.at("display"));
        translate_keypad(root_.at("keypad"));
        if (const YamlNode* trace = root_.find("trace")) {
            translate_trace(*trace);
        }
        if (const YamlNode* cassette = root_.find("cassette")) {
            claim(cassette->at("input"), handshake_pins_);
        }
        translate_aux(root_.find("aux") != nullptr ? root_.at("aux") : root_.as_map("aux", {}));
        top_.push_back(root_.at("memory").as_map("chips", chips_));
        return root_.as_map("", top_);
    }

private:
    const YamlNode* find_device(const std::string& device) const {
        const auto& regions = root_.at("memory").items();
        const auto found = std::ranges::find_if(regions, [&](const YamlNode& region) {
            return devices_[region.at("device").choice(devices_)] == device;
        });
        return found == regions.end() ? nullptr : &*found;
    }

    void require_device(const YamlNode& node, const std::string& device) const {
        if (find_device(device) == nullptr) {
            node.fail(fmt::format("{} needs {} {} in 'memory'", in_quotes(node.key()),
                                  device == "acia" ? "an" : "a", device));
        }
    }

    // A pin has one job, apart from driving the keypad.
    const YamlNode& claim(const YamlNode& node, const Words& choice) {
        const auto [claimed, is_new] = claims_.emplace(choice[node.choice(choice)], node.line());
        if (!is_new) {
            node.fail(
                fmt::format("{} is already used on line {}", claimed->first, claimed->second));
        }
        return node;
    }

    void add_interrupt(const std::string& source, const std::string& pin, Fields& chip) const {
        const YamlNode* field = root_.at("interrupts").find(source);
        const std::size_t line =
            field != nullptr ? field->choice({"none", "IRQ", "FIRQ", "NMI"}) : 0;
        // On a 6800 FIRQ leads nowhere.
        if (line != 0 && (line != 2 || root_.at("cpu").text() == "6809")) {
            chip.push_back(field->renamed(pin));
        }
    }

    Fields pia(const YamlNode& node, const std::string& device, const std::string& prefix) const {
        Fields chip = texts(node, {{"type", "mc6821"},
                                   {"title", prefix.empty() ? "system PIA" : "user PIA"},
                                   {"pa", fmt::format("{0}PA0-{0}PA7", prefix)},
                                   {"pb", fmt::format("{0}PB0-{0}PB7", prefix)}});
        for (const char* pin : {"ca1", "ca2", "cb1", "cb2"}) {
            chip.push_back(node.as_text(pin, prefix + pin));
        }
        add_interrupt(device + "_a", "irqa", chip);
        add_interrupt(device + "_b", "irqb", chip);
        return chip;
    }

    Fields acia(const YamlNode& node) const {
        Fields chip = texts(node, {{"type", "mc6850"}});
        copy_fields(node, {"optional"}, chip);
        add_interrupt("acia", "irq", chip);
        if (const YamlNode* serial = root_.find("serial")) {
            const Words fields{"baud_clock", "cts", "dcd", "loopback"};
            serial->allow_only(fields).at("baud_clock");
            copy_fields(*serial, fields, chip);
        }
        return chip;
    }

    void translate_region(const YamlNode& node, bool has_several_rams) {
        node.allow_only({"device", "range", "ignores", "name", "optional"});
        const std::string& device = devices_[node.at("device").choice(devices_)];
        if (device != "ram" && device != "empty_socket" && find_device(device) != &node) {
            node.fail("a board has only one " + device);
        }
        if (device != "acia" && node.find("optional") != nullptr) {
            node.at("optional").fail("only an acia can be optional");
        }
        const std::string address =
            fmt::format("_{:04X}", read_address_range(node.at("range")).first);
        const auto memory = [&](const char* type, const char* title) {
            return texts(node, {{"type", type}, {"title", title}});
        };
        std::string name;
        Fields chip;
        if (device == "ram") {
            name = "RAM" + (has_several_rams ? address : "");
            chip = memory("ram", "RAM");
        } else if (device == "monitor") {
            name = "PROM";
            chip = memory("rom", "PROM");
        } else if (device == "empty_socket") {
            name = "SOCKET" + address;
            chip = memory("empty_socket", "spare socket");
        } else if (device == "acia") {
            name = "ACIA";
            chip = acia(node);
        } else {
            name = device == "user_pia" ? "UPIA" : "PIA";
            chip = pia(node, device, device == "user_pia" ? "U" : "");
        }
        chip.push_back(node.at("range").renamed("at"));
        copy_fields(node, {"ignores"}, chip);
        if (const YamlNode* label = node.find("name")) {
            chip.push_back(label->renamed("label"));
        }
        // Fault ids give two bridged nets in the order of their chips, the system PIA's first.
        const auto user_pia = std::ranges::find(chips_, "UPIA", &YamlNode::key);
        chips_.insert(name == "PIA" ? user_pia : chips_.end(), node.as_map(name, chip));
    }

    void translate_memory(const YamlNode& memory) {
        const YamlNode& interrupts = root_.at("interrupts");
        interrupts.allow_only({"system_pia_a", "system_pia_b", "user_pia_a", "user_pia_b", "acia"});
        const auto rams = std::ranges::count_if(memory.items(1, 64), [](const YamlNode& region) {
            return to_upper(region.at("device").text()) == "RAM";
        });
        for (const YamlNode& region : memory.items()) {
            translate_region(region, rams > 1);
        }
        for (const char* needed : {"ram", "monitor", "system_pia"}) {
            if (find_device(needed) == nullptr) {
                memory.fail(fmt::format("'memory' has no {}", needed));
            }
        }
        for (const YamlNode& field : interrupts.fields()) {
            if (field.choice({"none", "IRQ", "FIRQ", "NMI"}) != 0) {
                require_device(field, field.key() == "acia"
                                          ? "acia"
                                          : field.key().substr(0, field.key().size() - 2));
            }
        }
        if (const YamlNode* serial = root_.find("serial")) {
            require_device(*serial, "acia");
        }
    }

    void translate_display(const YamlNode& node) {
        Fields display;
        node.allow_only({"segments", "lit", "digits", "selected", "words"});
        copy_fields(node, {"segments", "lit", "digits", "selected"}, display);
        top_.push_back(node.as_map("display", display));
        for (const char* field : {"segments", "digits"}) {
            for (const YamlNode& pin : node.at(field).items()) {
                claim(pin, pins_in({"PA0-PA6", "PB0-PB7"}));
            }
        }
    }

    void translate_keypad(const YamlNode& node) {
        node.allow_only({"selected", "open_collector", "return_select", "sense", "any_key", "keys",
                         "reset_key", "aliases"});
        Fields matrix = texts(node, {{"type", "key_matrix"},
                                     {"title", "keypad"},
                                     {"drive", "PB0-PB5"},
                                     {"return", "RET0-RET3"}});
        copy_fields(node, {"selected", "open_collector", "keys", "reset_key", "aliases"}, matrix);
        chips_.push_back(node.as_map("KEYPAD", matrix));

        for (const YamlNode& pin : node.at("return_select").items(2, 2)) {
            claim(pin, outputs_);
        }
        const YamlNode& sense = node.at("sense").allow_only({"pin", "pressed"});
        Fields multiplexer =
            texts(sense, {{"type", "mux4"},
                          {"title", "multiplexer"},
                          {"in", "RET0-RET3"},
                          {"inverts", read_is_high(sense.at("pressed")) ? "true" : "false"}});
        multiplexer.push_back(node.at("return_select").renamed("select"));
        multiplexer.push_back(claim(sense.at("pin"), inputs_).renamed("out"));
        chips_.push_back(sense.as_map("MUX", multiplexer));

        const YamlNode& any_key = node.at("any_key").allow_only({"pin", "pressed"});
        Fields gate =
            texts(any_key, {{"type", read_is_high(any_key.at("pressed")) ? "nand" : "and"},
                            {"title", "any-key gate"},
                            {"in", "RET0-RET3"}});
        gate.push_back(claim(any_key.at("pin"), inputs_).renamed("out"));
        chips_.push_back(any_key.as_map("ANYKEY", gate));
    }

    void translate_trace(const YamlNode& node) {
        node.allow_only({"cycles", "hold", "output", "free_running"});
        Fields counter = texts(node, {{"type", "counter"}, {"title", "trace counter"}});
        copy_fields(node, {"cycles", "free_running"}, counter);
        counter.push_back(claim(node.at("hold"), outputs_));
        counter.push_back(claim(node.at("output"), handshake_pins_).renamed("out"));
        chips_.push_back(node.as_map("TRACE", counter));
    }

    void translate_aux(const YamlNode& node) {
        node.allow_only({"sensed_port", "spare_contacts", "pulled_up", "loopback"});
        Fields probe{
            node.as_list("sense", texts(node, {{"sense", "PA0-PA6"}, {"sense", "PB0-PB7"}}))};
        if (const YamlNode* port = node.find("sensed_port")) {
            require_device(*port, "user_pia");
            port->choice({"UPA", "UPB"});
            probe.push_back(port->renamed("aux"));
        }
        copy_fields(node, {"spare_contacts"}, probe);
        top_.push_back(node.as_map("probe", probe));
        copy_fields(node, {"pulled_up"}, top_);
        if (read_flag(node, "loopback")) {
            require_device(node.at("loopback"), "user_pia");
        }
        if (find_device("user_pia") != nullptr) {
            top_.push_back(node.as_map(
                "plug",
                {node.as_list(
                     "from",
                     texts(node, {{"from", "UPA0-UPA7"}, {"from", "UCA2"}, {"from", "UCB2"}})),
                 node.as_list("to",
                              texts(node, {{"to", "UPB0-UPB7"}, {"to", "UCB1"}, {"to", "UCA1"}})),
                 node.as_text("fitted", read_flag(node, "loopback") ? "true" : "false")}));
        }
    }

    const Words devices_{"ram", "monitor", "empty_socket", "system_pia", "user_pia", "acia"};
    const Words handshake_pins_{"CA1", "CA2", "CB1", "CB2"};
    const Words outputs_ = pins_in({"PA0-PA7", "PB0-PB7", "CA2", "CB2"});
    const Words inputs_ = pins_in({"PA0-PA7", "PB6-PB7", "CA1-CA2", "CB1-CB2"});

    const YamlNode& root_;
    Fields top_;
    Fields chips_;
    std::map<std::string, long> claims_;
};

}  // namespace

YamlNode circuit_of_format_1(const YamlNode& root) {
    root.allow_only({"format", "name", "description", "cpu", "clock", "memory", "interrupts",
                     "display", "keypad", "key_timing", "reset_timing", "trace", "serial", "aux",
                     "monitor", "exercises", "extends", "equipment", "cassette"});
    return Translator(root).translate();
}

YamlNode monitor_keys_of_format_1(const YamlNode& root) {
    Fields fields{root.as_text("format", "1"), root.at("key_timing")};
    copy_fields(root, {"monitor", "exercises"}, fields);
    copy_fields(root.at("display"), {"words"}, fields);
    return root.as_map("", fields);
}

}  // namespace kitrig::profiles
