#pragma once

#include <vector>

#include "host/io/images/reference_files.hpp"
#include "host/io/images/rom_file.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/outside_data.hpp"

namespace kitrig::test {

inline std::shared_ptr<const Profile> profile_6809() {
    static const auto profile = std::make_shared<const Profile>(profiles::load_profile("enp6809"));
    return profile;
}

inline const std::vector<std::uint8_t>& our_monitor_6809() {
    static const auto rom = images::load_reference("enp6809").rom;
    return rom;
}

// Ours, and then the 1987 PROM if it is at hand.
inline std::vector<std::vector<std::uint8_t>> monitors_6809() {
    std::vector<std::vector<std::uint8_t>> roms{our_monitor_6809()};
    if (const auto path = outside_data("enp6809/monitor-1987.bin")) {
        roms.push_back(images::load_rom(*path, *profile_6809()));
    }
    return roms;
}

}  // namespace kitrig::test
