#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "emu/base/analog_signal.hpp"
#include "host/base/errors.hpp"
#include "host/base/time.hpp"
#include "host/base/words.hpp"

namespace kitrig::cli {

// What an argument's value must be, and how it is read.
template <typename Value>
struct ValueType {
    std::string description;  // completes "'x' is not ..."
    std::function<std::optional<Value>(const std::string&)> parse;

    // Throws InputError, which names the argument.
    Value read(const std::string& argument, const std::string& text) const {
        if (const std::optional<Value> value = parse(text)) {
            return *value;
        }
        throw InputError(argument, in_quotes(text) + " is not " + description);
    }
};

ValueType<std::string> any_text();
// All limits are inclusive.
ValueType<std::uint64_t> whole_number(
    std::uint64_t least, std::uint64_t most = std::numeric_limits<std::uint64_t>::max());
ValueType<std::uint16_t> hex_address();
ValueType<Time> duration();
ValueType<Time> duration(Time least, Time most);
// Above zero, and a bare number is seconds.
ValueType<Time> time_limit();
ValueType<double> clock_frequency();
ValueType<emu::AnalogSignal> analog_signal();
// Gives it as 2026-01-31, so that dates can be compared as text.
ValueType<std::string> calendar_date();

// "2/8" is the second of eight.
struct Share {
    std::uint64_t number = 1;
    std::uint64_t count = 1;
};
ValueType<Share> share();

template <typename Value>
ValueType<Value> one_of(const std::vector<std::pair<std::string, Value>>& choices) {
    std::string words;
    for (const auto& choice : choices) {
        words += (words.empty() ? "" : " or ") + choice.first;
    }
    return {words, [choices](const std::string& text) -> std::optional<Value> {
                for (const auto& [word, value] : choices) {
                    if (word == text) {
                        return value;
                    }
                }
                return std::nullopt;
            }};
}

}  // namespace kitrig::cli
