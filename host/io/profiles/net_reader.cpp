#include "host/io/profiles/net_reader.hpp"

#include <fmt/core.h>

#include <cctype>

#include "emu/circuit/nets.hpp"
#include "host/base/words.hpp"

namespace kitrig::profiles {
namespace {

struct Name {
    const YamlNode* node;
    std::string text;
};

// "D12" as "D" and 12; -1 if it does not end in a number of one or two digits.
std::pair<std::string, int> stem_and_number(const std::string& name) {
    const std::size_t stem = name.find_last_not_of("0123456789") + 1;
    const std::size_t digits = name.size() - stem;
    return {name.substr(0, stem), digits == 1 || digits == 2 ? std::stoi(name.substr(stem)) : -1};
}

void append_run(const YamlNode& node, const std::string& text, std::vector<Name>& names) {
    const std::size_t dash = text.find('-');
    if (dash == std::string::npos) {
        names.push_back({&node, text});
        return;
    }
    const auto [stem, first] = stem_and_number(text.substr(0, dash));
    const auto [other_stem, last] = stem_and_number(text.substr(dash + 1));
    if (stem != other_stem || first < 0 || last < 0) {
        node.fail(in_quotes(node.text()) + " is not a run of nets, such as ROW0-ROW3");
    }
    for (int step = 0; step <= std::abs(last - first); ++step) {
        names.push_back({&node, stem + std::to_string(first + (last < first ? -step : step))});
    }
}

std::vector<Name> read_names(const YamlNode& node, std::size_t least, std::size_t most,
                             const emu::Circuit* with_stems = nullptr) {
    std::vector<Name> names;
    for (const YamlNode& item : node.is_list() ? std::span(node.items()) : std::span(&node, 1)) {
        const std::string text = to_upper(item.text());
        const bool is_stem = with_stems != nullptr && most > 1 && !with_stems->find_net(text) &&
                             with_stems->find_net(text + "7");
        append_run(item, is_stem ? fmt::format("{0}0-{0}7", text) : text, names);
    }
    if (names.size() < least || names.size() > most) {
        node.fail(fmt::format(
            "{} must have {} {}, not {}", in_quotes(node.key()),
            least == most ? std::to_string(least) : fmt::format("{} to {}", least, most),
            most == 1 ? "entry" : "entries", names.size()));
    }
    return names;
}

}  // namespace

std::string checked_name(const YamlNode& node, const std::string& text, const char* of_what,
                         std::string_view also) {
    const auto is_allowed = [also](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' ||
               also.find(c) != std::string_view::npos;
    };
    if (text.empty() || !std::ranges::all_of(text, is_allowed)) {
        node.fail(fmt::format("the {} name {} must be letters, digits{}{} and _", of_what,
                              in_quotes(text), also.empty() ? "" : ", ", also));
    }
    return to_upper(text);
}

emu::NetId NetReader::add(const YamlNode& node, const std::string& name) {
    if (const auto net = circuit_.find_net(name)) {
        return *net;
    }
    if (emu::is_name_of_bus_line(name)) {
        node.fail(in_quotes(name) + " is a line of the CPU's bus; give this net another name");
    }
    if (circuit_.net_names.size() == emu::most_nets) {
        node.fail(fmt::format("this makes more than {} nets", emu::most_nets));
    }
    circuit_.net_names.push_back(checked_name(node, name, "net"));
    return static_cast<emu::NetId>(circuit_.net_names.size() - 1);
}

NetList NetReader::add_all(const YamlNode& node, std::size_t least, std::size_t most) {
    NetList nets;
    for (const Name& name : read_names(node, least, most)) {
        nets.push_back(add(*name.node, name.text));
    }
    return nets;
}

NetList NetReader::read_all(const YamlNode& node, std::size_t least, std::size_t most,
                            emu::Nets choice) const {
    NetList nets;
    for (const Name& name : read_names(node, least, most, &circuit_)) {
        const auto net = circuit_.find_net(name.text);
        if (!net || !emu::has_bit(choice, *net)) {
            name.node->fail(fmt::format("{} takes {}, not {}", in_quotes(node.key()),
                                        choice == 0 ? "a free net, and this board has none"
                                                    : circuit_.names_of(choice, "or"),
                                        in_quotes(name.text)));
        }
        nets.push_back(*net);
    }
    return nets;
}

void NetReader::claim(const YamlNode& node, const NetList& nets) {
    for (const emu::NetId net : nets) {
        if (claimed_on_line_.at(net) != 0) {
            node.fail(fmt::format("{} is already used on line {}", circuit_.name_of(net),
                                  claimed_on_line_[net]));
        }
        claimed_on_line_[net] = node.line();
    }
}

emu::Nets NetReader::free_nets() const {
    emu::Nets taken =
        circuit_.probe.nets_of(emu::port_lines) | emu::net_bit(circuit_.cpu.nets[emu::reset_pin]);
    for (const emu::Part* part : circuit_.parts()) {
        taken |= part->type->registers == 0 && part != &circuit_.cpu ? part->all_nets() : 0;
    }
    return ~taken;
}

}  // namespace kitrig::profiles
