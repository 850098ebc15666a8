#include "host/checks/regress/scenarios.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "emu/assembler/assembler.hpp"
#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/yaml_document.hpp"

namespace kitrig::regress {
namespace {

constexpr int scenarios_format = 1;

enum class Misfit { refuse, skip };

std::string script_of(const YamlNode& scenario) {
    if (!scenario.is_list()) {
        return scenario.text();
    }
    std::string script;
    for (const YamlNode& line : scenario.items()) {
        script += line.text() + " ";
    }
    return script;
}

std::vector<std::string> parse_scenarios(const std::string& text, const std::string& file,
                                         const Profile& profile, Misfit misfit) {
    const YamlNode document = parse_yaml(text, file);
    document.require_format(scenarios_format);
    document.allow_only({"format", "scenarios"});
    std::vector<std::string> scripts;
    for (const YamlNode& scenario : document.at("scenarios").fields()) {
        const std::string script = script_of(scenario);
        try {
            parse_keys(script, profile);
            scripts.push_back(script);
        } catch (const InputError& error) {
            if (misfit == Misfit::refuse) {
                scenario.fail(error.what());
            }
        }
    }
    return scripts;
}

// In instructions that both CPUs have.
constexpr std::array<std::string_view, 5> small_programs = {
    " SWI\n",
    " INCA\n DECB\n NOP\n NOP\n SWI\n",
    " BRA *\n",
    " CLRA\n ADDA #$12\n CLRB\n ADDB #$B4\n LDX #$5678\n SWI\n",
    " BSR SUB\n SWI\nSUB INCA\n RTS\n",
};

void add_small_programs(const BoardLayout& layout, std::vector<std::string>& scripts) {
    const Profile& profile = *layout.profile;
    if (!profile.monitor || layout.user_ram.empty()) {
        return;
    }
    const MonitorKeys& keys = *profile.monitor;
    const std::uint16_t start = profile.ram_address(layout.user_ram.front().first);
    for (std::string_view program : small_programs) {
        const std::string source = fmt::format(" ORG {}\n{}", start, program);
        const auto bytes = emu::assemble(source, profile.cpu).image.blocks().at(0).bytes;
        const std::string typing = fmt::format(
            "{} ${:02X} {} ", keys.examine, fmt::join(bytes, " " + keys.next + " $"), keys.leave);
        for (const std::string& launch : keys.launches) {
            scripts.push_back(with_address(typing + launch, start));
        }
    }
}

}  // namespace

std::vector<std::string> read_scenarios(const std::string& path, const Profile& profile) {
    return parse_scenarios(read_text_file(path), path, profile, Misfit::refuse);
}

std::vector<std::string> board_scenarios(const BoardLayout& layout, const std::string& board) {
    const Profile& profile = *layout.profile;
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::path folder =
        fs::is_directory(board, ignored) ? fs::path(board) : fs::path(board).parent_path();
    // A setup such as d5/music has the scenarios of its board.
    const std::string builtin =
        "boards/" + profile.name.substr(0, profile.name.find('/')) + "/regress.yaml";
    std::vector<std::string> scripts;
    if (fs::exists(board, ignored) && fs::exists(folder / "regress.yaml", ignored)) {
        scripts = read_scenarios(folder / "regress.yaml", profile);
    } else if (const auto bytes = builtin_file(builtin)) {
        // A variant may keep the name of a built-in board and rename its keys.
        scripts = parse_scenarios({bytes->begin(), bytes->end()}, builtin, profile, Misfit::skip);
    }
    scripts.push_back(profile.exercise_keys());
    add_small_programs(layout, scripts);
    return scripts;
}

}  // namespace kitrig::regress
