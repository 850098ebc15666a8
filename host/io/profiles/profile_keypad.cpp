#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

std::string new_key_name(const YamlNode& node, const Profile& profile) {
    std::string name = checked_name(node, node.text(), "key", "/");
    if (profile.find_key(name) != nullptr) {
        node.fail("there is already a key called " + in_quotes(node.text()));
    }
    return name;
}

void read_crosspoints(const YamlNode& node, const emu::Gate& matrix, Profile& profile) {
    YamlNode::Words drive_lines;
    std::size_t return_lines = 0;
    for (int pin = 0; pin < std::ssize(matrix.nets); ++pin) {
        if (matrix.nets[pin] != emu::no_net && pin < emu::KeyMatrix::first_return) {
            drive_lines.push_back(profile.circuit.name_of(matrix.nets[pin]));
        } else if (matrix.nets[pin] != emu::no_net) {
            ++return_lines;
        }
    }
    node.allow_only(drive_lines);
    for (int drive = 0; drive < std::ssize(drive_lines); ++drive) {
        if (const YamlNode* names = node.find(drive_lines[drive])) {
            emu::Contact contact = emu::matrix_contact(drive, 0);
            for (const YamlNode& name : names->items(1, return_lines)) {
                if (!name.is_empty()) {
                    profile.keys.push_back({new_key_name(name, profile), {}, contact});
                }
                ++contact;
            }
        }
    }
}

void read_aliases(const YamlNode& node, Profile& profile) {
    YamlNode::Words names;
    names.reserve(profile.keys.size());
    for (const emu::Key& key : profile.keys) {
        names.push_back(key.name);
    }
    node.allow_only(names);
    for (emu::Key& key : profile.keys) {
        if (const YamlNode* aliases = node.find(key.name)) {
            for (const YamlNode& alias : aliases->items(0, 8)) {
                key.aliases.push_back(new_key_name(alias, profile));
            }
        }
    }
}

}  // namespace

void read_keys(const YamlNode& matrix, const emu::Gate& gate, Profile& profile) {
    if (!profile.keys.empty()) {
        matrix.fail("a board has only one key_matrix");
    }
    read_crosspoints(matrix.at("keys"), gate, profile);
    profile.keys.push_back({new_key_name(matrix.at("reset_key"), profile), {}, emu::reset_contact});
    if (const YamlNode* aliases = matrix.find("aliases")) {
        read_aliases(*aliases, profile);
    }
    if (profile.find_key("RESET") == nullptr) {
        profile.keys.back().aliases.emplace_back("RESET");
    } else if (profile.find_key("RESET") != &profile.keys.back()) {
        matrix.fail("only the reset key can be called RESET");
    }
}

}  // namespace kitrig::profiles
