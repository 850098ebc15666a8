#include "host/base/builtin.hpp"

#include <algorithm>

namespace kitrig::inline base {

std::optional<std::span<const std::uint8_t>> builtin_file(std::string_view name) {
    for (const EmbeddedFile& file : embedded_files()) {
        if (file.name == name) {
            return std::span(reinterpret_cast<const std::uint8_t*>(file.bytes.data()),
                             file.bytes.size());
        }
    }
    return std::nullopt;
}

std::vector<std::string> builtin_boards() {
    constexpr std::string_view before = "boards/";
    constexpr std::string_view after = "/profile.yaml";
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_files()) {
        if (file.name.starts_with(before) && file.name.ends_with(after)) {
            names.emplace_back(
                file.name.substr(before.size(), file.name.size() - before.size() - after.size()));
        }
    }
    std::sort(names.begin(), names.end());
    return names;
}

}  // namespace kitrig::inline base
