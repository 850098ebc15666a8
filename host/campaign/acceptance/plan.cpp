#include "host/campaign/acceptance/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/words.hpp"
#include "host/campaign/acceptance/plan_checks.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "host/io/profiles/profile_source.hpp"

namespace kitrig::acceptance {
namespace {

constexpr int plan_format = 1;
constexpr std::size_t most_plan_checks = 100;

std::string text_checksum(std::string_view text) {
    return sha256_text(std::vector<std::uint8_t>(text.begin(), text.end()));
}

// Gives an error of `read` the place of the field that led to it.
template <typename Read>
auto blaming(const YamlNode* field, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        if (field != nullptr) {
            field->fail(error.what());
        }
        throw;
    }
}

class PlanReader {
public:
    PlanReader(const std::string& path, const PlanOverrides& overrides)
        : path_(path), overrides_(overrides) {}

    Plan read() {
        const std::string text = read_text_file(path_);
        const YamlNode root = parse_yaml(text, path_);
        if (root.find("format") != nullptr) {
            root.require_format(plan_format);
        }
        root.allow_only(
            {"format", "name", "board", "rom", "clock", "loopback", "checks", "limits"});
        const YamlNode* name = root.find("name");
        plan_.name = name != nullptr ? name->text() : path_.stem().string();
        plan_.sha256 = text_checksum(text);
        plan_.input_files.push_back(path_);
        read_reference(root);
        for (const YamlNode& check : root.at("checks").items(1, most_plan_checks)) {
            read_check(check);
        }
        if (const YamlNode* limits = root.find("limits");
            limits != nullptr && !limits->is_empty()) {
            plan_.limits = read_plan_limits(*limits);
        }
        plan_.setup_sha256 = text_checksum(setup_);
        return std::move(plan_);
    }

private:
    std::string beside_plan(const std::string& name) const { return path_.parent_path() / name; }

    // Adds the profile to the setup, and gives its name as load_profile() takes it.
    std::string locate_board(const std::string& name, bool is_in_plan) {
        const profiles::ProfileSource source =
            profiles::find_profile_source(name, is_in_plan ? path_.parent_path() : "");
        setup_ += text_checksum(source.text);
        if (source.is_builtin) {
            return name;
        }
        plan_.input_files.push_back(source.file);
        return source.file;
    }

    void add_input(const std::string& file) {
        plan_.input_files.push_back(file);
        setup_ += sha256_text(read_binary_file(file));
    }

    void read_reference(const YamlNode& root) {
        const YamlNode* board_field = overrides_.board ? nullptr : root.find("board");
        const std::string name =
            board_field != nullptr ? board_field->text() : overrides_.board.value_or("enp6809");
        std::string board;
        auto profile = blaming(board_field, [&] {
            board = locate_board(name, board_field != nullptr);
            return std::make_shared<Profile>(profiles::load_profile(board));
        });
        if (const YamlNode* clock = root.find("clock")) {
            profile->clock_hz = clock->frequency();
            if (profile->clock_hz < 1e4 || profile->clock_hz > 1e8) {
                clock->fail("the clock must be from 10 kHz to 100 MHz");
            }
        }
        profile->clock_hz = overrides_.clock_hz.value_or(profile->clock_hz);
        const YamlNode* plugs = root.find("loopback");
        const bool has_plugs = (plugs != nullptr && plugs->boolean()) || overrides_.loopback;
        if (has_plugs) {
            blaming(plugs, [&] { profiles::fit_loopback_plugs(*profile); });
        }
        setup_ += fmt::format(" {} Hz, plugs {} ", profile->clock_hz, has_plugs);
        for (const std::string& base : profile->base_files) {
            add_input(base);
        }

        const YamlNode* rom_field = overrides_.rom ? nullptr : root.find("rom");
        std::optional<std::string> rom = rom_field != nullptr ? rom_field->text() : overrides_.rom;
        plan_.reads_rom = rom == images::rom_from_board;
        if (rom_field != nullptr && !plan_.reads_rom) {
            rom = beside_plan(rom_field->text());
        }
        plan_.reference = blaming(rom_field, [&] {
            return plan_.reads_rom ? images::load_stand_in(profile, board)
                                   : images::load_reference(profile, board, rom);
        });
        plan_.advice = {
            rom.value_or("the default monitor"),
            "kitrig accept " + path_.string() + (overrides_.board ? " --board " + board : ""),
            " --board " + board};
        plan_.reference.skip_loops = overrides_.skip_loops;
        plan_.rom_name = rom.value_or("(default monitor)");
        if (rom && !plan_.reads_rom) {
            plan_.input_files.push_back(*rom);
        }
    }

    void read_check(const YamlNode& node) {
        const YamlNode::Words kinds{"validate", "keys", "scenario"};
        if (node.is_text() && node.text() == "validate") {
            if (std::ranges::count(plan_.checks, "validate", &PlanCheck::name) > 0) {
                node.fail("validate is already in the plan");
            }
            plan_.checks.push_back(validate_check(plan_.reference));
            return;
        }
        const std::string forms = "write validate, keys: KEYS or scenario: FILE";
        if (node.is_text()) {
            node.fail("unknown check " + in_quotes(node.text()) + did_you_mean(node.text(), kinds) +
                      "; " + forms);
        }
        if (!node.is_map() || node.allow_only(kinds).fields().size() != 1 ||
            node.find("validate") != nullptr) {
            node.fail("a check is one line of the list; " + forms);
        }
        const YamlNode& field = node.fields().front();
        const std::string& value = field.text();
        plan_.checks.push_back(blaming(&field, [&] {
            return field.key() == "keys" ? keys_check(value, *plan_.reference.profile)
                                         : read_scenario(value);
        }));
    }

    PlanCheck read_scenario(const std::string& name) {
        const scenario::ScenarioFile file = scenario::open_scenario(name, path_.parent_path());
        const Profile& profile = *plan_.reference.profile;
        const std::string wanted =
            file.board ? profiles::load_profile(*file.board).name : profile.name;
        if (wanted != profile.name && std::ranges::count(profile.base_names, wanted) == 0) {
            throw InputError(file.path,
                             "it is for the board " + wanted + ", not for " + profile.name);
        }
        scenario::Scenario scenario = scenario::check_scenario(file, profile);
        if (scenario.judges_program) {
            throw InputError(file.path, "it judges a program, not a board");
        }
        setup_ += text_checksum(file.text);
        for (const std::string& input : scenario.input_files) {
            if (input == file.path) {
                plan_.input_files.push_back(input);
            } else {
                add_input(input);
            }
        }
        plan_.needs_operator |= scenario.needs_operator;
        return scenario_check(std::move(scenario));
    }

    std::filesystem::path path_;
    const PlanOverrides& overrides_;
    Plan plan_;
    std::string setup_;
};

}  // namespace

Plan load_plan(const std::string& path, const PlanOverrides& overrides) {
    return PlanReader(path, overrides).read();
}

}  // namespace kitrig::acceptance
