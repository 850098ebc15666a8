#pragma once

#include "host/base/yaml_document.hpp"
#include "host/io/profiles/profile_pins.hpp"
#include "host/model/profile.hpp"

namespace kitrig::profiles {

emu::AddressRange read_address_range(const YamlNode& node);

// These two throw InputError at `node` if there is no room.
void add_region(const YamlNode& node, const emu::Region& region, Profile& profile);
// Gives each pin the next spare contact.
void add_control(const YamlNode& node, const std::string& name, emu::Control::Kind kind,
                 const std::vector<emu::Pin>& pins, Profile& profile);

// The large parts of a profile. All throw InputError.
void read_memory_map(const YamlNode& memory, Profile& profile);
// Everything that names a pin. Needs the memory map, which says what chips there are.
void read_wiring(const YamlNode& root, Profile& profile);
void read_equipment(const YamlNode& list, PinReader& pins, Profile& profile);
// The monitor's keys and the exercises. Needs the keypad.
void read_key_scripts(const YamlNode& root, Profile& profile);

}  // namespace kitrig::profiles
