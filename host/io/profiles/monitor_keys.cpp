#include <fmt/core.h>

#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"
#include "host/model/display_pattern.hpp"
#include "host/model/key_script.hpp"

namespace kitrig::profiles {
namespace {

KeyTiming read_key_timing(const YamlNode& node) {
    constexpr emu::Cycle longest = 100'000'000;
    node.allow_only({"hold", "gap", "unread_gap"});
    const emu::Cycle gap = node.at("gap").integer(1, longest);
    const YamlNode* unread_gap = node.find("unread_gap");
    return {node.at("hold").integer(1, longest), gap,
            unread_gap != nullptr ? unread_gap->integer(1, gap) : gap};
}

std::size_t count_key_actions(const YamlNode& node, const std::string& keys,
                              const Profile& profile) {
    return at_line_of(node, [&] { return parse_keys(keys, profile).size(); });
}

// The keys are one text or a list of texts, which leaves room for comments between them.
Exercise read_exercise(const YamlNode& node, const Profile& profile) {
    Exercise exercise{node.key(), {}};
    std::size_t actions = 0;
    for (const YamlNode& part : node.one_or_items()) {
        actions += count_key_actions(part, part.text(), profile);
        exercise.keys.append(exercise.keys.empty() ? "" : " ").append(part.text());
    }
    if (actions == 0) {
        node.fail("the exercise " + in_quotes(node.key()) + " has no keys");
    }
    return exercise;
}

std::string read_key_script(const YamlNode& node, const Profile& profile) {
    count_key_actions(node, node.text(), profile);
    return node.text();
}

std::string read_addressed_keys(const YamlNode& node, const Profile& profile) {
    const std::string keys = with_address(node.text(), 0);
    if (keys == node.text()) {
        node.fail(in_quotes(node.key()) + " must hold the word ADDRESS, as in: ADDRESS M");
    }
    count_key_actions(node, keys, profile);
    return node.text();
}

DisplayPattern read_display_pattern(const YamlNode& node, const Profile& profile) {
    const std::string& text = node.text();
    return at_line_of(node,
                      [&] { return DisplayPattern(text, profile.display.digit_lines.size()); });
}

RegisterKeys read_register_keys(const YamlNode& node, const Profile& profile) {
    node.allow_only({"open", "next", "shown"});
    RegisterKeys keys{read_key_script(node.at("open"), profile),
                      read_key_script(node.at("next"), profile)};
    for (const YamlNode& field : node.at("shown").fields()) {
        const int width = read_display_pattern(field, profile).number_width();
        if (width != 2 && width != 4) {
            field.fail(in_quotes(field.key()) +
                       " must have two or four dots, where its value stands");
        }
        keys.displays[to_upper(field.key())] = field.text();
    }
    if (!keys.displays.contains("PC")) {
        node.at("shown").fail("'shown' lacks PC, which tells that a program has stopped");
    }
    return keys;
}

MonitorKeys read_commands(const YamlNode& node, const Profile& profile) {
    node.allow_only(
        {"examine", "next", "leave", "launch", "work_ram", "prompt", "registers", "key_trials"});
    MonitorKeys monitor{read_addressed_keys(node.at("examine"), profile),
                        read_key_script(node.at("next"), profile),
                        read_key_script(node.at("leave"), profile)};
    for (const YamlNode& launch : node.at("launch").items(1, 8)) {
        monitor.launches.push_back(read_addressed_keys(launch, profile));
    }
    for (const YamlNode& range : node.at("work_ram").items()) {
        const emu::AddressRange work = monitor.work_ram.emplace_back(read_address_range(range));
        for (std::uint32_t address = work.first; address < work.first + work.size; ++address) {
            if (!profile.ram_offset(address)) {
                range.fail(
                    fmt::format("'work_ram' has {:04X}, which is not in the board's RAM", address));
            }
        }
    }
    if (const YamlNode* prompt = node.find("prompt")) {
        monitor.prompt = read_display_pattern(*prompt, profile).text();
    }
    if (const YamlNode* registers = node.find("registers")) {
        monitor.registers = read_register_keys(*registers, profile);
    }
    for (const YamlNode& trial : node.items_at("key_trials")) {
        const YamlNode* after = trial.allow_only({"after", "keys"}).find("after");
        monitor.key_trials.push_back({after != nullptr ? read_key_script(*after, profile) : "",
                                      read_key_script(trial.at("keys"), profile)});
    }
    return monitor;
}

}  // namespace

void read_monitor_keys(const YamlNode& root, Profile& profile) {
    root.require_format(1);
    root.allow_only({"format", "key_timing", "words", "monitor", "exercises"});
    profile.key_timing = read_key_timing(root.at("key_timing"));
    profile.display_words.clear();
    profile.monitor.reset();
    profile.exercises.clear();
    for (const YamlNode& word : root.items_at("words")) {
        profile.display_words.push_back(word.text());
    }
    if (const YamlNode* monitor = root.find("monitor")) {
        profile.monitor = read_commands(*monitor, profile);
    }
    if (const YamlNode* exercises = root.find("exercises")) {
        for (const YamlNode& exercise : exercises->fields()) {
            profile.exercises.push_back(read_exercise(exercise, profile));
        }
    }
}

}  // namespace kitrig::profiles
