#pragma once

#include <array>

#include "emu/circuit/circuit.hpp"
#include "host/base/yaml_document.hpp"

namespace kitrig::profiles {

using NetList = std::vector<emu::NetId>;

inline bool read_is_high(const YamlNode& node) {
    return node.choice({"low", "high"}) == 1;
}

inline bool read_flag(const YamlNode& parent, std::string_view key, bool otherwise = false) {
    const YamlNode* node = parent.find(key);
    return node != nullptr ? node->boolean() : otherwise;
}

// Letters, digits, _ and any of `also`, in upper case. Throws InputError at `node`.
std::string checked_name(const YamlNode& node, const std::string& text, const char* of_what,
                         std::string_view also = "");

// Reads the nets of a field: a name, a run such as D0-D7, or a list of these. Every call throws
// InputError.
class NetReader {
public:
    explicit NetReader(emu::Circuit& circuit) : circuit_(circuit) {}

    // A net exists from the first time that a chip names it.
    emu::NetId add(const YamlNode& node, const std::string& name);
    NetList add_all(const YamlNode& node, std::size_t least, std::size_t most);

    // These take only the nets of `choice`, and a stem such as D for D0-D7. If a net `may_be_gone`,
    // an unknown name gives no_net.
    NetList read_all(const YamlNode& node, std::size_t least, std::size_t most,
                     emu::Nets choice = ~emu::Nets{0}, bool may_be_gone = false) const;
    emu::NetId read(const YamlNode& node, emu::Nets choice = ~emu::Nets{0}) const {
        return read_all(node, 1, 1, choice).front();
    }

    // For a job that a net can have only one of.
    void claim(const YamlNode& node, const NetList& nets);

    // Those that only chips on the bus are on, and that are not scanned: room for equipment.
    emu::Nets free_nets() const;

private:
    emu::Circuit& circuit_;
    std::array<long, emu::most_nets> claimed_on_line_{};
};

}  // namespace kitrig::profiles
