#include "host/checks/scenario/scenario_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_file.hpp"

namespace kitrig::scenario {
namespace {

// "d5/tp1" is boards/d5/checks/tp1/check.yaml.
std::map<std::string, EmbeddedFile> builtin_checks() {
    std::map<std::string, EmbeddedFile> checks;
    for (const EmbeddedFile& file : embedded_files()) {
        const std::filesystem::path path(file.name);
        const std::vector<std::filesystem::path> parts(path.begin(), path.end());
        if (parts.size() == 5 && parts[2] == "checks" && parts[4] == "check.yaml") {
            checks[parts[1] / parts[3]] = file;
        }
    }
    return checks;
}

std::string read_board(const YamlNode& node, const ScenarioFile& file) {
    const std::string beside = file.path_of(node.text());
    std::error_code ignored;
    const bool is_builtin = file.is_builtin || !std::filesystem::exists(beside, ignored) ||
                            (std::filesystem::is_directory(beside, ignored) &&
                             !std::filesystem::exists(beside + "/profile.yaml", ignored));
    std::string board = is_builtin ? node.text() : beside;
    at_line_of(node, [&] { return profiles::load_profile(board); });
    return board;
}

}  // namespace

std::string ScenarioFile::path_of(const std::string& relative) const {
    return std::filesystem::path(path).parent_path() / relative;
}

ScenarioFile parse_scenario_file(const std::string& text, const std::string& path,
                                 bool is_builtin) {
    ScenarioFile file{path, is_builtin, text, parse_yaml(text, path)};
    const YamlNode& root = file.root;
    if (root.find("format") != nullptr) {
        root.require_format(scenario_format);
    }
    root.allow_only({"format", "name", "description", "board", "program", "address", "steps"});
    const YamlNode* name = root.find("name");
    file.name = name != nullptr && !name->is_empty() ? name->text()
                                                     : std::filesystem::path(path).stem().string();
    if (const YamlNode* board = root.find("board")) {
        file.board = read_board(*board, file);
    }
    return file;
}

ScenarioFile open_scenario(const std::string& name_or_path, const std::string& folder) {
    std::filesystem::path path = std::filesystem::path(folder) / name_or_path;
    std::error_code trouble;
    // A folder named after a check may well hold the programs for it.
    if (std::filesystem::is_directory(path, trouble)) {
        path /= "check.yaml";
    }
    if (std::filesystem::status(path, trouble).type() != std::filesystem::file_type::not_found) {
        return parse_scenario_file(read_text_file(path), path);
    }
    for (const auto& [name, file] : builtin_checks()) {
        if (("/" + to_upper(name)).ends_with("/" + to_upper(name_or_path))) {
            return parse_scenario_file(std::string(file.bytes), std::string(file.name), true);
        }
    }
    const std::vector<std::string> names = builtin_scenarios();
    throw InputError(name_or_path,
                     fmt::format("no such scenario file or built-in check{}; built in: {}",
                                 did_you_mean(name_or_path, names), fmt::join(names, " ")));
}

std::vector<std::string> builtin_scenarios() {
    std::vector<std::string> names;
    for (const auto& check : builtin_checks()) {
        names.push_back(check.first);
    }
    return names;
}

}  // namespace kitrig::scenario
