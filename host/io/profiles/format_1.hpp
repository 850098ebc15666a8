#pragma once

#include "host/base/yaml_document.hpp"

namespace kitrig::profiles {

// Format 1 describes one circuit, with two PIAs, and holds the monitor's keys too. These give the
// same in today's formats. Each value keeps its file and line, for the errors found later.
YamlNode circuit_of_format_1(const YamlNode& root);
YamlNode monitor_keys_of_format_1(const YamlNode& root);

}  // namespace kitrig::profiles
