#pragma once

#include "host/io/profiles/net_reader.hpp"
#include "host/model/profile.hpp"

// The parts of a profile of the newest format, in the order in which they can be read. All throw
// InputError.

namespace kitrig::profiles {

// The names that `inferred` lists among the fields of `node`.
std::vector<std::string> read_inferred(const YamlNode& node);

emu::AddressRange read_address_range(const YamlNode& node);
// The fields `at` and `ignores` of a chip.
void read_window(const YamlNode& chip, emu::Region& region);
void add_region(const YamlNode& node, const emu::Region& region, Profile& profile);
void check_memory_map(const YamlNode& chips, Profile& profile);

// Gives it the window `range` on the bus, unless that is empty.
void add_chip(const YamlNode& node, emu::Chip chip, emu::Region window, Profile& profile);
void read_chips(const YamlNode& chips, NetReader& nets, Profile& profile);
void read_keys(const YamlNode& matrix, const emu::Gate& gate, Profile& profile);

// The probe, the display, pull-ups and the cassette.
void read_hook_up(const YamlNode& root, NetReader& nets, Profile& profile);
// An inherited plug loses each jumper whose net is gone.
void read_plug(const YamlNode& node, bool is_inherited, const NetReader& nets,
               emu::Circuit& circuit);
// Gives each net the next spare contact.
void add_control(const YamlNode& node, const std::string& name, emu::Control::Kind kind,
                 const NetList& nets, Profile& profile);
void read_equipment(const YamlNode& list, NetReader& nets, Profile& profile);

// A file of a monitor's keys, which replaces what the profile had.
void read_monitor_keys(const YamlNode& root, Profile& profile);

}  // namespace kitrig::profiles
