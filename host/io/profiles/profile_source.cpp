#include "host/io/profiles/profile_source.hpp"

#include <filesystem>
#include <map>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"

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

YamlNode parse_one_profile(const ProfileSource& source) {
    YamlNode root = parse_yaml(source.text, source.file);
    // A newer format comes first, since it would explain any unknown field.
    if (root.find("format") != nullptr) {
        root.require_format(profile_format);
    }
    return root;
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
        std::string cause =
            "no such file or built-in board" + did_you_mean(name_or_path, names) + "; built in:";
        for (const std::string& board : builtin_boards()) {
            cause.append(" ").append(board);
        }
        cause += "; with equipment:";
        for (const std::string& name : names) {
            cause += name.find('/') == std::string::npos ? "" : " " + name;
        }
        throw InputError(name_or_path, cause);
    }
    if (std::filesystem::is_directory(path, trouble)) {
        path /= "profile.yaml";
    }
    return {read_text_file(path), path};
}

YamlNode parse_with_bases(const ProfileSource& source, Profile& profile) {
    constexpr std::size_t most_bases = 16;
    std::vector<YamlNode> chain{parse_one_profile(source)};
    ProfileSource latest = source;
    while (const YamlNode* base = chain.back().find("extends")) {
        if (chain.size() > most_bases) {
            base->fail("the profiles extend each other in a circle");
        }
        const std::string& name = base->text();
        try {
            latest = find_profile_source(name, std::filesystem::path(latest.file).parent_path());
        } catch (const InputError& error) {
            base->fail(std::string("cannot extend ") + error.what());
        }
        chain.push_back(parse_one_profile(latest));
        if (!latest.is_builtin) {
            profile.base_files.push_back(latest.file);
        }
        if (const YamlNode* base_name = chain.back().find("name")) {
            profile.base_names.push_back(base_name->text());
        }
    }
    for (; chain.size() > 1; chain.pop_back()) {
        YamlNode& derived = chain[chain.size() - 2];
        derived = derived.over(chain.back());
    }
    return chain.front();
}

}  // namespace kitrig::profiles
