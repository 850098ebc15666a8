#include "host/checks/regress/alphabet.hpp"

#include <algorithm>

#include "host/base/text.hpp"

namespace kitrig::regress {

Alphabet::Alphabet(const Profile& profile) : profile_(profile) {
    for (const emu::Key& key : profile.keys) {
        const auto index = static_cast<KeyIndex>(actions_.size());
        const auto value =
            key.name.size() == 1 ? parse_whole_number<int>(key.name, 16) : std::nullopt;
        actions_.push_back({key.name, key.contact});
        values_.push_back(value.value_or(-1));
        if (key.contact == emu::reset_contact) {
            reset_ = index;
        } else if (value) {
            digits_.at(*value) = index;
        } else {
            commands_.push_back(index);
        }
    }
}

Keys Alphabet::parse(const std::string& text) {
    Keys keys;
    for (const KeyAction& action : parse_keys(text, profile_)) {
        const KeyIndex key =
            std::ranges::find(actions_, action.name, &KeyAction::name) - actions_.begin();
        if (key == actions_.size()) {
            actions_.push_back(action);
        }
        if (key != reset_ || !keys.empty()) {
            keys.push_back(key);
        }
    }
    return keys;
}

std::string Alphabet::text(const Keys& keys) const {
    std::string text = "RESET";
    for (auto key = keys.begin(); key != keys.end();) {
        const bool is_number = is_digit(*key);
        std::string word = *key == reset_ ? "RESET" : actions_[*key].name;
        for (++key; is_number && key != keys.end() && is_digit(*key); ++key) {
            word += actions_[*key].name;
        }
        const bool is_also_key =
            is_number && word.size() > 1 && find_key(word, profile_) != nullptr;
        text += (is_also_key ? " 0x" : " ") + word;
    }
    return text;
}

Keys Alphabet::digits(unsigned number, std::size_t count) const {
    Keys keys;
    while (count-- > 0) {
        if (const auto digit = digits_.at(number >> (4 * count) & 0xF)) {
            keys.push_back(*digit);
        }
    }
    return keys;
}

std::vector<std::size_t> Alphabet::phrase_bounds(const Keys& keys) const {
    std::vector<std::size_t> bounds = {0};
    for (std::size_t end = 1; end <= keys.size(); ++end) {
        if (end == keys.size() || !is_digit(keys[end - 1])) {
            bounds.push_back(end);
        }
    }
    return bounds;
}

}  // namespace kitrig::regress
