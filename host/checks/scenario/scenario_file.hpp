#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/yaml_document.hpp"

namespace kitrig::scenario {

constexpr int scenario_format = 1;

// A scenario that has been read, but not yet held against a board.
struct ScenarioFile {
    std::string path;  // names it in errors
    bool is_builtin = false;
    std::string text;
    YamlNode root;
    std::string name;
    std::optional<std::string> board;  // as load_profile() takes it

    // A file that the scenario names, which lies beside it.
    std::string path_of(const std::string& relative) const;
};

// A file, relative to `folder`, or else a built-in check such as d5/tp1. Throws InputError.
ScenarioFile open_scenario(const std::string& name_or_path, const std::string& folder = "");
ScenarioFile parse_scenario_file(const std::string& text, const std::string& path,
                                 bool is_builtin = false);

std::vector<std::string> builtin_scenarios();

}  // namespace kitrig::scenario
