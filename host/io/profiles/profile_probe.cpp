#include <bit>

#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

void read_probe(const YamlNode& node, NetReader& nets, Profile& profile) {
    node.allow_only({"sense", "aux", "spare_contacts"});
    emu::ProbeWiring& probe = profile.circuit.probe;
    const std::size_t leads = std::popcount(emu::port_lines);
    emu::Lines left = emu::port_lines;
    for (const emu::NetId net : nets.read_all(node.at("sense"), leads, leads)) {
        if (probe.line_of(net)) {
            node.at("sense").fail("'sense' names " + profile.circuit.name_of(net) + " twice");
        }
        probe.sensed.at(std::countr_zero(left)) = net;
        left &= left - 1;
    }
    if (const YamlNode* aux = node.find("aux")) {
        std::ranges::copy(nets.read_all(*aux, 0, std::popcount(emu::aux_lines)),
                          probe.sensed.begin() + emu::first_aux_line);
    }
    if (const YamlNode* contacts = node.find("spare_contacts")) {
        for (const emu::NetId net :
             nets.read_all(*contacts, 0, emu::spare_contacts, nets.free_nets())) {
            nets.claim(*contacts, {net});
            add_control(*contacts, profile.circuit.name_of(net), emu::Control::Kind::button, {net},
                        profile);
        }
    }
}

// As bits of Lines.
std::vector<int> read_sensed(const YamlNode& node, std::size_t least, std::size_t most,
                             NetReader& nets, const emu::ProbeWiring& probe) {
    const NetList sensed = nets.read_all(node, least, most, probe.nets_of(emu::port_lines));
    nets.claim(node, sensed);
    std::vector<int> lines;
    for (const emu::NetId net : sensed) {
        lines.push_back(probe.line_of(net).value());
    }
    return lines;
}

void read_display(const YamlNode& node, NetReader& nets, Profile& profile) {
    node.allow_only({"segments", "lit", "digits", "selected"});
    emu::DisplayWiring& display = profile.display;
    const emu::ProbeWiring& probe = profile.circuit.probe;
    std::ranges::copy(read_sensed(node.at("segments"), 7, 7, nets, probe),
                      display.segment_lines.begin());
    display.digit_lines = read_sensed(node.at("digits"), 1, 8, nets, probe);
    display.segment_lit_high = read_is_high(node.at("lit"));
    display.digit_selected_high = read_is_high(node.at("selected"));
}

void read_cassette(const YamlNode& node, const NetReader& nets, Profile& profile) {
    node.allow_only({"input", "output"});
    const emu::ProbeWiring& probe = profile.circuit.probe;
    const emu::Part player{{"TAPE", "tape"},
                           &emu::TapePlayer::type(),
                           {nets.read(node.at("input"), nets.free_nets())},
                           true};
    add_chip(node, {player, emu::TapePlayer()}, {}, profile);
    profile.lab.cassette_line =
        probe.line_of(nets.read(node.at("output"), probe.nets_of(emu::port_lines)));
}

}  // namespace

void read_plug(const YamlNode& node, bool is_inherited, const NetReader& nets,
               emu::Circuit& circuit) {
    constexpr std::size_t most = emu::Jumpers::most;
    node.allow_only({"from", "to", "fitted"});
    const emu::Nets choice = nets.free_nets();
    const NetList from = nets.read_all(node.at("from"), 1, most, choice, is_inherited);
    const NetList to = nets.read_all(node.at("to"), from.size(), from.size(), choice, is_inherited);
    NetList pins(2 * most, emu::no_net);
    for (std::size_t pair = 0, kept = 0; pair < from.size(); ++pair) {
        if (from[pair] != emu::no_net && to[pair] != emu::no_net) {
            pins[kept] = from[pair];
            pins[most + kept++] = to[pair];
        }
    }
    if (pins.front() != emu::no_net) {
        circuit.plug = {{{"PLUG", "plug"}, &emu::Jumpers::type(), pins}, emu::Jumpers()};
    }
    circuit.is_plug_fitted = read_flag(node, "fitted") && circuit.plug;
}

void read_hook_up(const YamlNode& root, NetReader& nets, Profile& profile) {
    read_probe(root.at("probe"), nets, profile);
    read_display(root.at("display"), nets, profile);
    if (const YamlNode* cassette = root.find("cassette")) {
        read_cassette(*cassette, nets, profile);
    }
    if (const YamlNode* pulled_up = root.find("pulled_up")) {
        for (const emu::NetId net : nets.read_all(*pulled_up, 0, emu::most_nets)) {
            profile.circuit.pulled_up |= emu::net_bit(net);
        }
    }
}

}  // namespace kitrig::profiles
