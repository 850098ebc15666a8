#include "host/io/profiles/profile_source.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/format_1.hpp"

namespace kitrig::profiles {
namespace {

// The file of each built-in board and set-up, by its name.
std::map<std::string, std::string> builtin_profile_files() {
    std::map<std::string, std::string> files;
    for (const std::string& board : builtin_boards()) {
        files[board] = "boards/" + board + "/profile.yaml";
        const std::string folder = "boards/" + board + "/setups/";
        for (const EmbeddedFile& file : embedded_files()) {
            if (file.name.starts_with(folder)) {
                files[board + "/" + std::filesystem::path(file.name).stem().string()] = file.name;
            }
        }
    }
    return files;
}

std::optional<YamlNode> parse_builtin(const std::string& file) {
    const auto bytes = builtin_file(file);
    return bytes ? std::optional(parse_yaml({bytes->begin(), bytes->end()}, file)) : std::nullopt;
}

std::optional<YamlNode> builtin_keys(const std::string& board) {
    return parse_builtin("boards/" + board + "/monitor.keys.yaml");
}

// One that names no format extends another, as format 1 allowed.
bool is_format_1(const YamlNode& root) {
    if (root.find("format") == nullptr && root.find("extends") != nullptr) {
        return true;
    }
    root.require_format(profile_format);
    return root.at("format").integer(1, profile_format) == 1;
}

// A built-in board as format 1 had it. Set-ups read the same in both formats.
YamlNode as_format_1(const YamlNode& root, const ProfileSource& source) {
    const std::filesystem::path file(source.file);
    const auto old = parse_builtin(file.parent_path() / "format-1.yaml");
    if (!old) {
        return root;
    }
    const YamlNode keys = builtin_keys(file.parent_path().filename()).value();
    std::vector<YamlNode> fields;
    for (const YamlNode& field : keys.fields()) {
        fields.push_back(field.key() == "words" ? field.as_map("display", {field}) : field);
    }
    return old->over(keys.as_map("", fields));
}

struct ChainedProfile {
    YamlNode root;
    ProfileSource source;
    bool is_format_1 = false;
};

// From the profile to its furthest base.
std::vector<ChainedProfile> read_chain(const ProfileSource& source) {
    constexpr std::size_t most_bases = 16;
    const YamlNode first = parse_yaml(source.text, source.file);
    std::vector<ChainedProfile> chain{{first, source, is_format_1(first)}};
    while (const YamlNode* base = chain.back().root.find("extends")) {
        if (chain.size() > most_bases) {
            base->fail("the profiles extend each other in a circle");
        }
        const std::string& name = base->text();
        ProfileSource found;
        try {
            found = find_profile_source(
                name, std::filesystem::path(chain.back().source.file).parent_path());
        } catch (const InputError& error) {
            base->fail(std::string("cannot extend ") + error.what());
        }
        const YamlNode root = parse_yaml(found.text, found.file);
        if (!chain.back().is_format_1 || is_format_1(root)) {
            chain.push_back({root, found, is_format_1(root)});
        } else if (found.is_builtin) {
            chain.push_back({as_format_1(root, found), found, true});
        } else {
            base->fail(in_quotes(name) +
                       " is of format 2, so this profile must say 'format: 2' too");
        }
    }
    return chain;
}

}  // namespace

ProfileSource find_profile_source(const std::string& name_or_path, const std::string& folder) {
    std::vector<std::string> names;
    for (const auto& [name, file] : builtin_profile_files()) {
        if (to_upper(name) == to_upper(name_or_path)) {
            const auto bytes = builtin_file(file).value();
            return {{bytes.begin(), bytes.end()}, file, true};
        }
        names.push_back(name);
    }
    std::filesystem::path path = std::filesystem::path(folder) / name_or_path;
    std::error_code trouble;
    if (!std::filesystem::exists(path, trouble) && !trouble) {
        const std::string hint = did_you_mean(name_or_path, names);
        std::erase_if(names,
                      [](const std::string& name) { return name.find('/') == std::string::npos; });
        throw InputError(
            name_or_path,
            fmt::format("no such file or built-in board{}; built in: {}; with equipment: {}", hint,
                        fmt::join(builtin_boards(), " "), fmt::join(names, " ")));
    }
    if (std::filesystem::is_directory(path, trouble)) {
        path /= "profile.yaml";
    }
    return {read_text_file(path), path};
}

std::optional<YamlNode> find_keys_beside(const std::string& rom_path) {
    const auto path = std::filesystem::path(rom_path).replace_extension(".keys.yaml");
    std::error_code ignored;
    return std::filesystem::exists(path, ignored)
               ? std::optional(parse_yaml(read_text_file(path), path))
               : std::nullopt;
}

ProfileDocuments parse_with_bases(const ProfileSource& source, Profile& profile) {
    const std::vector<ChainedProfile> chain = read_chain(source);
    for (const ChainedProfile& base : std::span(chain).subspan(1)) {
        if (!base.source.is_builtin) {
            profile.base_files.push_back(base.source.file);
        }
        if (const YamlNode* name = base.root.find("name")) {
            profile.base_names.push_back(name->text());
        }
    }
    ProfileDocuments documents{chain.back().root.as_map("", {})};
    for (auto each = chain.rbegin(); each != chain.rend(); ++each) {
        documents.circuit = each->root.over(documents.circuit, each->is_format_1 ? 1 : 2);
        const YamlNode* plug = each->root.find("plug");
        if (plug != nullptr && plug->is_map() &&
            (plug->find("from") != nullptr || plug->find("to") != nullptr)) {
            documents.is_plug_inherited = false;
        } else if (each->root.find("chips") != nullptr) {
            documents.is_plug_inherited = true;
        }
        if (!each->is_format_1) {
            // They are looked for where the default monitor is.
            const auto folder = std::filesystem::path(each->source.file).parent_path();
            auto keys =
                each->source.is_builtin ? std::nullopt : find_keys_beside(folder / "monitor.asm");
            if (const YamlNode* name = each->root.find("name"); !keys && name != nullptr) {
                keys = builtin_keys(name->text());
            }
            documents.monitor_keys = keys ? keys : documents.monitor_keys;
        } else if (each + 1 == chain.rend() || !(each + 1)->is_format_1) {
            const YamlNode old = documents.circuit;
            documents.circuit = circuit_of_format_1(old);
            documents.monitor_keys = monitor_keys_of_format_1(old);
        }
    }
    return documents;
}

}  // namespace kitrig::profiles
