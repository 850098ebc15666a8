#pragma once

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>

namespace kitrig::test {

// The path of a file of outside reference data, which is kept in ../shared and is no part of the
// project. Where it is absent, prints why the calling test skips. Tests run in the project's root.
inline std::optional<std::string> outside_data(const std::string& name) {
    const std::string path = "../shared/" + name;
    if (std::filesystem::exists(path)) {
        return path;
    }
    std::printf("skipped: the outside reference data %s is not here\n", path.c_str());
    return std::nullopt;
}

// The same for a genuine ROM, in the folder that KITRIG_ROMS names.
inline std::optional<std::string> genuine_rom(const std::string& name) {
    const char* const folder = std::getenv("KITRIG_ROMS");
    if (folder != nullptr && std::filesystem::exists(std::filesystem::path(folder) / name)) {
        return (std::filesystem::path(folder) / name).string();
    }
    std::printf("skipped: the folder that KITRIG_ROMS names has no %s\n", name.c_str());
    return std::nullopt;
}

}  // namespace kitrig::test
