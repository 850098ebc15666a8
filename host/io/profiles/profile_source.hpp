#pragma once

#include <string>

#include "host/base/yaml_document.hpp"
#include "host/model/profile.hpp"

namespace kitrig::profiles {

constexpr int profile_format = 1;

struct ProfileSource {
    std::string text;
    std::string file;
    bool is_builtin = false;
};

// A built-in board ("d5") or set-up ("d5/tp6"), or else a path from `folder`. Throws InputError.
ProfileSource find_profile_source(const std::string& name_or_path, const std::string& folder = "");

// The document, filled up from the profiles that it extends, which are noted in `profile`.
YamlNode parse_with_bases(const ProfileSource& source, Profile& profile);

}  // namespace kitrig::profiles
