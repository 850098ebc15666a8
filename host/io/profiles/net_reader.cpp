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

std::vector<Name> read_names(const YamlNode& node, std::size_t least, std::size_t most,
                             const emu::Circuit* with_stems = nullptr) {
    std::vector<Name> names;
    for (const YamlNode& item : node.one_or_items()) {
        const std::string text = to_upper(item.text());
        const bool is_stem = with_stems != nullptr && most > 1 && !with_stems->find_net(text) &&
                             with_stems->find_net(text + "7");
        for (const std::string& name :
             names_in_run(is_stem ? fmt::format("{0}0-{0}7", text) : text)) {
            if (name.find('-') != std::string::npos) {
                item.fail(in_quotes(item.text()) + " is not a run of nets, such as ROW0-ROW3");
            }
            names.push_back({&item, name});
        }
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
                            emu::Nets choice, bool may_be_gone) const {
    NetList nets;
    for (const Name& name : read_names(node, least, most, &circuit_)) {
        const auto net = circuit_.find_net(name.text);
        if (net ? !emu::has_bit(choice, *net) : !may_be_gone) {
            name.node->fail(fmt::format("{} takes {}, not {}", in_quotes(node.key()),
                                        choice == 0 ? "a free net, and this board has none"
                                                    : circuit_.names_of(choice, "or"),
                                        in_quotes(name.text)));
        }
        nets.push_back(net.value_or(emu::no_net));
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
