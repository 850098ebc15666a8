#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "host/base/builtin.hpp"

namespace kitrig::test {

using Edits = std::vector<std::pair<std::string, std::string>>;

// The text of the default board in format 1, with the first occurrence of each old text replaced.
// An empty old text appends.
inline std::string edited_profile(const Edits& edits = {}) {
    const auto circuit = builtin_file("boards/enp6809/format-1.yaml").value();
    const auto keys = builtin_file("boards/enp6809/monitor.keys.yaml").value();
    std::string text(circuit.begin(), circuit.end());
    const std::string monitor(keys.begin(), keys.end());
    const std::size_t timing = monitor.find("\nkey_timing:");
    text += monitor.substr(timing, monitor.find("\nwords:") - timing) +
            monitor.substr(monitor.find("\nmonitor:"));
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
