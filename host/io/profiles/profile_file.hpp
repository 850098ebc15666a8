#pragma once

#include <memory>
#include <string>

#include "host/model/profile.hpp"

namespace kitrig::profiles {

// A built-in board by its name, or else a profile by its path. Throws InputError.
Profile load_profile(const std::string& name_or_path);

// `file` names the text in errors.
Profile parse_profile(const std::string& text, const std::string& file);

// Fits every plug that the board takes. Throws InputError if equipment is in the way.
void fit_loopback_plugs(Profile& profile);

// For a PROM such as new.s19: the profile with the keys, timing and exercises of new.keys.yaml, if
// there is such a file.
std::shared_ptr<const Profile> with_keys_beside(std::shared_ptr<const Profile> profile,
                                                const std::string& rom_path);

}  // namespace kitrig::profiles
