#include "host/model/key_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "host/base/errors.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/model/control_setting.hpp"

namespace kitrig::inline model {
namespace {

bool is_hex_digits(std::string_view upper) {
    return !upper.empty() && upper.find_first_not_of("0123456789ABCDEF") == std::string_view::npos;
}

[[noreturn]] void refuse_key(std::string_view token, const emu::BoardSpec& profile) {
    std::vector<std::string> names;
    for (const emu::Key& key : profile.keys) {
        if (key.name.size() > 1 || !is_hex_digits(key.name)) {
            names.push_back(key.name);
        }
    }
    for (const emu::Control& control : profile.lab.controls) {
        names.push_back(control.name +
                        (control.kind == emu::Control::Kind::button ? "" : "=VALUE"));
    }
    throw InputError(fmt::format(
        "unknown key {}{}: {} takes hex digits, {} and waits such as +2.5s", in_quotes(token),
        did_you_mean(token, names), profile.name, fmt::join(names, " ")));
}

KeyAction parse_wait(const std::string& token) {
    const auto span = parse_duration(std::string_view(token).substr(1));
    if (!span) {
        throw InputError(fmt::format(
            "bad wait {}: give a time and its unit, such as +2.5s or +100ms", in_quotes(token)));
    }
    return {token, std::nullopt, *span};
}

void append_digits(const std::string& token, const emu::BoardSpec& profile,
                   std::vector<KeyAction>& actions) {
    std::string digits = to_upper(token);
    digits.erase(0, digits.starts_with("0X") ? 2 : digits.starts_with('$') ? 1 : 0);
    if (!is_hex_digits(digits)) {
        refuse_key(token, profile);
    }
    for (const char digit : digits) {
        const std::string name(1, digit);
        const emu::Key* key = find_key(name, profile);
        if (key == nullptr) {
            throw InputError(fmt::format("{} has no key {}", profile.name, name));
        }
        actions.push_back({key->name, key->contact});
    }
}

}  // namespace

const emu::Key* find_key(std::string_view name, const emu::BoardSpec& profile) {
    const std::string upper = to_upper(name);
    const auto is_wanted = [&](const std::string& each) { return to_upper(each) == upper; };
    for (const emu::Key& key : profile.keys) {
        if (is_wanted(key.name) || std::any_of(key.aliases.begin(), key.aliases.end(), is_wanted) ||
            (key.contact == emu::reset_contact && upper == "RESET")) {
            return &key;
        }
    }
    return nullptr;
}

std::string with_address(std::string keys, std::uint16_t address) {
    constexpr std::string_view word = "ADDRESS";
    for (auto at = keys.find(word); at != std::string::npos; at = keys.find(word)) {
        keys.replace(at, word.size(), fmt::format("${:04X}", address));
    }
    return keys;
}

std::vector<KeyAction> parse_keys(std::string_view text, const emu::BoardSpec& profile) {
    std::vector<KeyAction> actions;
    std::istringstream tokens{std::string(text)};
    for (std::string token; tokens >> token;) {
        const emu::Control* control = profile.find_control(token);
        if (const emu::Key* key = find_key(token, profile)) {
            actions.push_back({key->name, key->contact});
        } else if (control != nullptr && control->kind == emu::Control::Kind::button) {
            actions.push_back({control->name, control->first_contact});
        } else if (token.find('=') != std::string::npos) {
            actions.push_back(parse_control_setting(token, profile));
        } else if (token.starts_with('+')) {
            actions.push_back(parse_wait(token));
        } else {
            append_digits(token, profile, actions);
        }
    }
    return actions;
}

}  // namespace kitrig::inline model
