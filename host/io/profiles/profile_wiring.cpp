#include <algorithm>
#include <cctype>

#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using emu::Pin;
using emu::Pins;

constexpr Pins handshake_outputs = emu::pin_bit(emu::ca2_pin) | emu::pin_bit(emu::cb2_pin);
constexpr PinChoice sensed_pins{emu::port_lines, "PA0-PA6 or PB0-PB7"};
constexpr PinChoice system_outputs{pin_run(0, 16) | handshake_outputs,
                                   "PA0-PA7, PB0-PB7, CA2 or CB2"};
constexpr PinChoice system_inputs{pin_run(0, emu::pins_per_pia) & ~pin_run(emu::port_b_pin, 6),
                                  "PA0-PA7, PB6, PB7, CA1, CA2, CB1 or CB2"};
constexpr PinChoice handshake_pins{pin_run(emu::ca1_pin, 4), "CA1, CA2, CB1 or CB2"};
constexpr PinChoice user_port_b{pin_run(emu::first_user_pin + emu::port_b_pin, 8), "UPB0-UPB7"};

bool read_optional_flag(const YamlNode& parent, std::string_view key, bool otherwise) {
    const YamlNode* node = parent.find(key);
    return node != nullptr ? node->boolean() : otherwise;
}

class WiringReader {
public:
    WiringReader(Profile& profile, PinReader& pins) : profile_(profile), pins_(pins) {}

    void read_display(const YamlNode& node) {
        node.allow_only({"segments", "lit", "digits", "selected", "words"});
        emu::DisplayWiring& display = profile_.display;
        const auto& segments = node.at("segments").items(7, 7);
        std::transform(segments.begin(), segments.end(), display.segment_lines.begin(),
                       [&](const YamlNode& item) { return pins_.claim(item, sensed_pins); });
        for (const YamlNode& item : node.at("digits").items(1, 8)) {
            display.digit_lines.push_back(pins_.claim(item, sensed_pins));
        }
        display.segment_lit_high = read_is_high(node.at("lit"));
        display.digit_selected_high = read_is_high(node.at("selected"));
        if (const YamlNode* words = node.find("words")) {
            for (const YamlNode& word : words->items()) {
                profile_.display_words.push_back(word.text());
            }
        }
    }

    void read_keypad(const YamlNode& node) {
        node.allow_only({"selected", "open_collector", "return_select", "sense", "any_key", "keys",
                         "reset_key", "aliases"});
        emu::KeypadWiring& keypad = profile_.keypad;
        keypad.drive_selected_high = read_is_high(node.at("selected"));
        keypad.open_collector = read_optional_flag(node, "open_collector", false);
        const auto& select = node.at("return_select").items(2, 2);
        keypad.select_pins = {pins_.claim(select[0], system_outputs),
                              pins_.claim(select[1], system_outputs)};
        const YamlNode& sense = node.at("sense").allow_only({"pin", "pressed"});
        keypad.sense_pin = pins_.claim(sense.at("pin"), system_inputs);
        keypad.sense_pressed_high = read_is_high(sense.at("pressed"));
        const YamlNode& any_key = node.at("any_key").allow_only({"pin", "pressed"});
        keypad.any_key_pin = pins_.claim(any_key.at("pin"), system_inputs);
        keypad.any_key_pressed_high = read_is_high(any_key.at("pressed"));
        read_keys(node.at("keys"));
        profile_.keys.push_back({new_key_name(node.at("reset_key")), {}, emu::reset_contact});
        if (const YamlNode* aliases = node.find("aliases")) {
            read_aliases(*aliases);
        }
        if (profile_.find_key("RESET") == nullptr) {
            profile_.keys.back().aliases.emplace_back("RESET");
        } else if (profile_.find_key("RESET") != &profile_.keys.back()) {
            node.fail("only the reset key can be called RESET");
        }
    }

    void read_trace(const YamlNode& node) {
        node.allow_only({"cycles", "hold", "output", "free_running"});
        emu::TraceWiring& trace = profile_.trace;
        trace.cycles = node.at("cycles").integer(2, 65536);
        trace.hold_pin = pins_.claim(node.at("hold"), system_outputs);
        trace.output_pin = pins_.claim(node.at("output"), handshake_pins);
        trace.free_running = read_optional_flag(node, "free_running", true);
    }

    void read_interrupts(const YamlNode& node) {
        node.allow_only({"system_pia_a", "system_pia_b", "user_pia_a", "user_pia_b", "acia"});
        const auto target = [&](std::string_view key, emu::Device source) -> Pins {
            const YamlNode* field = node.find(key);
            const std::size_t choice =
                field != nullptr ? field->choice({"none", "IRQ", "FIRQ", "NMI"}) : 0;
            if (choice == 0) {
                return 0;
            }
            pins_.require_chip(*field, source);
            return emu::pin_bit(emu::irq_pin + static_cast<Pin>(choice) - 1);
        };
        profile_.interrupts = {target("system_pia_a", emu::Device::system_pia),
                               target("system_pia_b", emu::Device::system_pia),
                               target("user_pia_a", emu::Device::user_pia),
                               target("user_pia_b", emu::Device::user_pia),
                               target("acia", emu::Device::acia)};
    }

    void read_serial(const YamlNode& node) {
        node.allow_only({"baud_clock", "cts", "dcd", "loopback"});
        pins_.require_chip(node, emu::Device::acia);
        emu::SerialWiring& serial = profile_.serial;
        const YamlNode& clock = node.at("baud_clock");
        serial.baud_clock_hz = clock.frequency();
        if (serial.baud_clock_hz < 1 || serial.baud_clock_hz > 2e6) {
            clock.fail("'baud_clock' must be from 1 Hz to 2 MHz");
        }
        serial.cts_high = node.find("cts") != nullptr && read_is_high(node.at("cts"));
        serial.dcd_high = node.find("dcd") != nullptr && read_is_high(node.at("dcd"));
        serial.loopback = read_optional_flag(node, "loopback", false);
    }

    void read_aux(const YamlNode& node) {
        node.allow_only({"sensed_port", "spare_contacts", "pulled_up", "loopback"});
        emu::AuxWiring& aux = profile_.aux;
        if (const YamlNode* port = node.find("sensed_port")) {
            aux.sensed_port = pins_.read_user_port(*port);
        }
        if (const YamlNode* contacts = node.find("spare_contacts")) {
            for (const YamlNode& item : contacts->items(0, emu::spare_contacts)) {
                const Pin pin = pins_.claim(item, spare_targets);
                add_control(item, emu::pin_name(pin), emu::Control::Kind::button, {pin}, profile_);
            }
        }
        aux.loopback = read_optional_flag(node, "loopback", false);
        if (aux.loopback) {
            pins_.require_chip(node.at("loopback"), emu::Device::user_pia);
        }
        if (const YamlNode* pulled_up = node.find("pulled_up")) {
            for (const YamlNode& item : pulled_up->items()) {
                aux.pulled_up |= emu::pin_bit(pins_.read(item, user_port_b));
            }
        }
    }

    void read_cassette(const YamlNode& node) {
        node.allow_only({"input", "output"});
        profile_.lab.cassette = {pins_.claim(node.at("input"), handshake_pins),
                                 pins_.read(node.at("output"), sensed_pins)};
    }

private:
    std::string new_key_name(const YamlNode& node) const {
        const std::string& name = node.text();
        const auto is_allowed = [](unsigned char c) {
            return std::isalnum(c) != 0 || c == '/' || c == '_';
        };
        if (name.empty() || !std::all_of(name.begin(), name.end(), is_allowed)) {
            node.fail("the key name " + in_quotes(name) + " must be letters, digits, / and _");
        }
        if (profile_.find_key(name) != nullptr) {
            node.fail("there is already a key called " + in_quotes(name));
        }
        return to_upper(name);
    }

    void read_keys(const YamlNode& node) {
        YamlNode::Words drive_lines;
        for (int line = 0; line < emu::matrix_drive_lines; ++line) {
            drive_lines.push_back(emu::pin_name(emu::port_b_pin + line));
        }
        node.allow_only(drive_lines);
        for (int drive = 0; drive < emu::matrix_drive_lines; ++drive) {
            if (const YamlNode* names = node.find(drive_lines[drive])) {
                emu::Contact contact = emu::matrix_contact(drive, 0);
                for (const YamlNode& name : names->items(1, emu::matrix_return_lines)) {
                    if (!name.is_empty()) {
                        profile_.keys.push_back({new_key_name(name), {}, contact});
                    }
                    ++contact;
                }
            }
        }
    }

    void read_aliases(const YamlNode& node) {
        YamlNode::Words names;
        names.reserve(profile_.keys.size());
        for (const emu::Key& key : profile_.keys) {
            names.push_back(key.name);
        }
        node.allow_only(names);
        for (emu::Key& key : profile_.keys) {
            if (const YamlNode* aliases = node.find(key.name)) {
                for (const YamlNode& alias : aliases->items(0, 8)) {
                    key.aliases.push_back(new_key_name(alias));
                }
            }
        }
    }

    Profile& profile_;
    PinReader& pins_;
};

}  // namespace

void read_wiring(const YamlNode& root, Profile& profile) {
    PinReader pins(profile);
    WiringReader reader(profile, pins);
    reader.read_interrupts(root.at("interrupts"));
    reader.read_display(root.at("display"));
    reader.read_keypad(root.at("keypad"));
    if (const YamlNode* trace = root.find("trace")) {
        reader.read_trace(*trace);
    }
    if (const YamlNode* serial = root.find("serial")) {
        reader.read_serial(*serial);
    }
    if (const YamlNode* aux = root.find("aux")) {
        reader.read_aux(*aux);
    }
    if (const YamlNode* cassette = root.find("cassette")) {
        reader.read_cassette(*cassette);
    }
    if (const YamlNode* equipment = root.find("equipment")) {
        read_equipment(*equipment, pins, profile);
    }
}

}  // namespace kitrig::profiles
