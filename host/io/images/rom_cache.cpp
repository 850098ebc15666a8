#include "host/io/images/rom_cache.hpp"

#include <spdlog/spdlog.h>

#include <cstdlib>
#include <filesystem>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/base/text_file.hpp"

namespace kitrig::images {
namespace {

// The XDG rules ignore a folder that is not absolute.
std::optional<std::filesystem::path> folder_named_by(const char* variable) {
    const char* const value = std::getenv(variable);
    return value != nullptr && value[0] == '/' ? std::optional<std::filesystem::path>(value)
                                               : std::nullopt;
}

std::filesystem::path cache_path(const std::string& sha256) {
    const std::filesystem::path file = "kitrig/roms/" + sha256 + ".bin";
    if (const auto cache = folder_named_by("XDG_CACHE_HOME")) {
        return *cache / file;
    }
    if (const auto home = folder_named_by("HOME")) {
        return *home / ".cache" / file;
    }
    throw InputError("neither XDG_CACHE_HOME nor HOME names a folder");
}

}  // namespace

std::optional<std::vector<std::uint8_t>> cached_rom(const std::string& sha256) {
    try {
        // The checksum may come from a recording, and must not lead out of the folder.
        if (sha256.find_first_not_of("0123456789abcdef") != std::string::npos) {
            return std::nullopt;
        }
        const std::filesystem::path path = cache_path(sha256);
        if (std::filesystem::is_regular_file(path)) {
            std::vector<std::uint8_t> rom = read_binary_file(path);
            if (sha256_text(rom) == sha256) {
                return rom;
            }
        }
    } catch (const std::runtime_error& error) {
        spdlog::info("the cache of PROMs cannot be read: {}", error.what());
    }
    return std::nullopt;
}

std::optional<std::string> cached_rom_file(const std::string& sha256) {
    return cached_rom(sha256) ? std::optional(cache_path(sha256).string()) : std::nullopt;
}

void cache_rom(std::span<const std::uint8_t> rom) {
    try {
        const std::string sha256 = sha256_text(rom);
        const std::filesystem::path path = cache_path(sha256);
        if (!cached_rom(sha256)) {
            std::filesystem::create_directories(path.parent_path());
            std::filesystem::remove(path);
            OutputFile file(path);
            file.write(std::string(rom.begin(), rom.end()));
            file.commit();
        }
    } catch (const std::runtime_error& error) {
        spdlog::warn("the PROM is not cached, so replay will need its file: {}", error.what());
    }
}

}  // namespace kitrig::images
