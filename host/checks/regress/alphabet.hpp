#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "host/model/key_script.hpp"
#include "host/model/profile.hpp"

namespace kitrig::regress {

// A key or a wait, by its place in an Alphabet.
using KeyIndex = std::uint16_t;
// What follows the first RESET.
using Keys = std::vector<KeyIndex>;

// A board's keys, and the waits that have been parsed so far.
class Alphabet {
public:
    explicit Alphabet(const Profile& profile);

    // Throws InputError.
    Keys parse(const std::string& text);
    // For `kitrig keys`, starting with RESET. It needs no quoting in a shell.
    std::string text(const Keys& keys) const;

    const KeyAction& action(KeyIndex key) const { return actions_[key]; }
    bool is_wait(KeyIndex key) const { return !actions_[key].contact; }
    bool is_digit(KeyIndex key) const { return key < values_.size() && values_[key] >= 0; }
    unsigned value(KeyIndex digit) const { return values_[digit]; }

    KeyIndex reset() const { return reset_; }
    const Keys& commands() const { return commands_; }  // neither digits nor RESET
    // The low `count` hex digits, without those that the keypad lacks.
    Keys digits(unsigned number, std::size_t count) const;

    // The start, the end, and each place that does not follow a digit.
    std::vector<std::size_t> phrase_bounds(const Keys& keys) const;

private:
    const Profile& profile_;
    std::vector<KeyAction> actions_;
    std::vector<int> values_;
    std::array<std::optional<KeyIndex>, 16> digits_;
    Keys commands_;
    KeyIndex reset_ = 0;
};

inline void append(Keys& keys, const Keys& more) {
    keys.insert(keys.end(), more.begin(), more.end());
}

inline Keys slice(const Keys& keys, std::size_t from, std::size_t to) {
    return {keys.begin() + static_cast<long>(from), keys.begin() + static_cast<long>(to)};
}

}  // namespace kitrig::regress
