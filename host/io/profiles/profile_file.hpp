#pragma once

#include <string>

#include "host/model/profile.hpp"

namespace kitrig::profiles {

// A built-in board by its name, or else a profile by its path. Throws InputError.
Profile load_profile(const std::string& name_or_path);

// `file` names the text in errors.
Profile parse_profile(const std::string& text, const std::string& file);

// Puts plugs on the user PIA and the ACIA. Throws InputError if equipment is in the way.
void fit_loopback_plugs(Profile& profile);

}  // namespace kitrig::profiles
