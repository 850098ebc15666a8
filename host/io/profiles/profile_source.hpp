#pragma once

#include <string>

#include "host/base/yaml_document.hpp"
#include "host/model/profile.hpp"

namespace kitrig::profiles {

constexpr int profile_format = 2;

struct ProfileSource {
    std::string text;
    std::string file;
    bool is_builtin = false;
};

// A built-in board ("d5") or set-up ("d5/tp6"), or else a path from `folder`. Throws InputError.
ProfileSource find_profile_source(const std::string& name_or_path, const std::string& folder = "");

struct ProfileDocuments {
    YamlNode circuit;                      // in the newest format
    std::optional<YamlNode> monitor_keys;  // of the board's default monitor
    bool is_plug_inherited = false;        // the chips have been changed since its nets were named
};

// The profile, filled up from those that it extends, which are noted in `profile`.
ProfileDocuments parse_with_bases(const ProfileSource& source, Profile& profile);

std::optional<YamlNode> find_keys_beside(const std::string& rom_path);

}  // namespace kitrig::profiles
