#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "host/base/builtin.hpp"

namespace kitrig::test {

using Edits = std::vector<std::pair<std::string, std::string>>;

// The text of the default profile, with the first occurrence of each old text replaced. An empty
// old text appends.
inline std::string edited_profile(const Edits& edits = {}) {
    const auto bytes = builtin_file("boards/enp6809/profile.yaml").value();
    std::string text(bytes.begin(), bytes.end());
    for (const auto& edit : edits) {
        const std::size_t at = edit.first.empty() ? text.size() : text.find(edit.first);
        if (at == std::string::npos) {
            throw std::logic_error("the profile does not contain " + edit.first);
        }
        text.replace(at, edit.first.size(), edit.second);
    }
    return text;
}

}  // namespace kitrig::test
