#include "host/io/captures/channel_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/base/yaml_document.hpp"
#include "host/model/key_script.hpp"

namespace kitrig::captures {
namespace {

std::string plain_channel_name(std::string_view name) {
    std::string plain = to_upper(name);
    std::erase(plain, ' ');
    return plain;
}

std::vector<std::string> all_wire_names(const Profile& profile) {
    std::vector<std::string> names;
    for (vcd::Levels left = emu::port_lines | emu::aux_lines; left != 0; left &= left - 1) {
        names.push_back(line_name(left, profile));
    }
    for (const emu::Key& key : profile.keys) {
        names.push_back(std::string(key_prefix) + key.name);
    }
    for (emu::Contacts left = profile.wired_spare_contacts(); left != 0; left &= left - 1) {
        names.push_back(spare_name(left));
    }
    return names;
}

}  // namespace

vcd::Levels wire_named(const std::string& name, const Profile& profile) {
    if (name.starts_with(key_prefix)) {
        const emu::Key* key = find_key(name.substr(key_prefix.size()), profile);
        return key != nullptr ? vcd::contact_wire(key->contact) : 0;
    }
    if (name == vcd::validate_name) {
        return vcd::validate_wire;
    }
    if (name == vcd::virtual_name || name == vcd::incomplete_name) {
        return name == vcd::virtual_name ? vcd::virtual_wire : vcd::incomplete_wire;
    }
    for (vcd::Levels left = emu::port_lines | emu::aux_lines; left != 0; left &= left - 1) {
        if (line_name(left, profile) == name) {
            return left & -left;
        }
    }
    for (emu::Contacts left = profile.wired_spare_contacts(); left != 0; left &= left - 1) {
        if (spare_name(left) == name) {
            return vcd::contact_wire(std::countr_zero(left));
        }
    }
    return 0;
}

std::string missing_wires_cause(vcd::Levels found, const Profile& profile) {
    std::vector<std::string> names;
    for (vcd::Levels left = (emu::port_lines | vcd::contact_wire(emu::reset_contact)) & ~found;
         left != 0; left &= left - 1) {
        names.push_back((left & emu::port_lines) != 0 ? line_name(left, profile) : "KEY_RESET");
    }
    if (!names.empty()) {
        const emu::Circuit& circuit = profile.circuit;
        return fmt::format(
            "no wire is named {}; a capture needs {}, and KEY_RESET. Rename channels like this: "
            "--channels D0={},D1={}",
            fmt::join(names, ", "), circuit.names_of(circuit.probe.nets_of(emu::port_lines)),
            line_name(1, profile), line_name(2, profile));
    }
    for (vcd::Levels left = profile.wired_aux_lines() & ~found; left != 0; left &= left - 1) {
        names.push_back(line_name(left, profile));
    }
    return names.empty() ? ""
                         : fmt::format("no wire is named {}, which {} senses; is --board right?",
                                       fmt::join(names, ", "), profile.name);
}

bool ChannelMap::is_path(const std::string& pairs_or_path) {
    std::error_code ignored;
    return pairs_or_path.find('=') == std::string::npos ||
           std::filesystem::exists(pairs_or_path, ignored);
}

void ChannelMap::add(const std::string& pairs_or_path, const Profile& profile) {
    if (is_path(pairs_or_path)) {
        const YamlNode root = parse_yaml(read_text_file(pairs_or_path), pairs_or_path);
        root.allow_only({"format", "channels"}).require_format(1);
        for (const YamlNode& pair : root.at("channels").fields()) {
            add_pair(pair.key(), pair.text(), profile,
                     fmt::format("{}:{}", pairs_or_path, pair.line()));
        }
        return;
    }
    std::istringstream pairs(pairs_or_path);
    for (std::string pair; std::getline(pairs, pair, ',');) {
        const std::size_t equals = pair.find('=');
        if (equals == std::string::npos) {
            throw InputError("--channels",
                             in_quotes(pair) + " is not CHANNEL=WIRE, like D15=KEY_RESET");
        }
        add_pair(pair.substr(0, equals), pair.substr(equals + 1), profile, "--channels");
    }
}

void ChannelMap::add_pair(const std::string& channels, const std::string& wires,
                          const Profile& profile, const std::string& place) {
    const std::string target = plain_channel_name(wires);
    const bool is_inverted = target.starts_with('/');
    const std::vector<std::string> from = names_in_run(plain_channel_name(channels));
    const std::vector<std::string> to = names_in_run(target.substr(is_inverted ? 1 : 0));
    if (from.size() != to.size()) {
        throw InputError(place,
                         fmt::format("{} and {} differ in length: {} and {}", in_quotes(channels),
                                     in_quotes(wires), from.size(), to.size()));
    }
    for (std::size_t index = 0; index < from.size(); ++index) {
        const vcd::Levels wire = wire_named(to[index], profile);
        if (wire == 0) {
            throw InputError(place, profile.name + " has no wire " + in_quotes(to[index]) +
                                        did_you_mean(to[index], all_wire_names(profile)));
        }
        if ((mapped_ & wire) != 0) {
            throw InputError(place, "two channels are mapped to " + to[index]);
        }
        if (!wires_by_channel_.emplace(from[index], to[index]).second) {
            throw InputError(place, "channel " + in_quotes(from[index]) + " is mapped twice");
        }
        mapped_ |= wire;
        inverted_ |= is_inverted ? wire : 0;
    }
}

const std::string* ChannelMap::find(std::string_view channel) const {
    const auto found = wires_by_channel_.find(plain_channel_name(channel));
    return found == wires_by_channel_.end() ? nullptr : &found->second;
}

std::string ChannelMap::flipped_pair(const std::string& wire, const Profile& profile) const {
    const vcd::Levels wanted = wire_named(wire, profile);
    const auto pair = std::ranges::find_if(wires_by_channel_, [&](const auto& each) {
        return wire_named(each.second, profile) == wanted;
    });
    return (pair == wires_by_channel_.end() ? wire : pair->first) +
           ((inverted_ & wanted) != 0 ? "=" : "=/") + wire;
}

std::string ChannelMap::absent_channel_cause(const std::vector<std::string>& channels) const {
    for (const auto& pair : wires_by_channel_) {
        const auto is_it = [&](const std::string& channel) {
            return plain_channel_name(channel) == pair.first;
        };
        if (std::ranges::none_of(channels, is_it)) {
            return "--channels names " + in_quotes(pair.first) + ", which the capture lacks" +
                   did_you_mean(pair.first, channels);
        }
    }
    return "";
}

}  // namespace kitrig::captures
