#include "host/cli/value_types.hpp"

#include <fmt/chrono.h>

#include <ctime>

#include "host/base/text.hpp"
#include "host/base/units.hpp"

namespace kitrig::cli {
namespace {

template <typename Value>
std::optional<Value> within(std::optional<Value> value, Value least, Value most) {
    return value && *value >= least && *value <= most ? value : std::nullopt;
}

}  // namespace

ValueType<std::string> any_text() {
    return {"text", [](const std::string& text) { return text; }};
}

ValueType<std::uint64_t> whole_number(std::uint64_t least, std::uint64_t most) {
    const bool is_open = most == std::numeric_limits<std::uint64_t>::max();
    return {fmt::format("a whole number from {} {}", least,
                        is_open ? "up" : fmt::format("to {}", most)),
            [=](const std::string& text) {
                return within(parse_whole_number<std::uint64_t>(text), least, most);
            }};
}

ValueType<std::uint16_t> hex_address() {
    return {"a hexadecimal address from 0 to FFFF", parse_address};
}

ValueType<Time> duration() {
    return {"a time such as 20s", parse_duration};
}

ValueType<Time> duration(Time least, Time most) {
    return {fmt::format("a time from {}s to {}s", to_seconds(least), to_seconds(most)),
            [=](const std::string& text) { return within(parse_duration(text), least, most); }};
}

ValueType<Time> time_limit() {
    return {"a time such as 5s or 10min", [](const std::string& text) {
                const auto span = parse_duration(text);
                return within(span ? span : parse_duration(text + "s"), Time{1}, Time::max());
            }};
}

ValueType<double> clock_frequency() {
    return {"a frequency from 10kHz to 100MHz; write it like 1MHz or 894.9kHz",
            [](const std::string& text) { return within(parse_frequency(text), 1e4, 1e8); }};
}

ValueType<emu::AnalogSignal> analog_signal() {
    return {signal_examples, parse_signal};
}

ValueType<std::string> calendar_date() {
    return {"a date such as 2026-01-31", [](const std::string& text) -> std::optional<std::string> {
                std::tm date{};
                const char* end = strptime(text.c_str(), "%Y-%m-%d", &date);
                if (end == nullptr || *end != '\0' || date.tm_year < 0) {
                    return std::nullopt;
                }
                return fmt::format("{:%Y-%m-%d}", date);
            }};
}

ValueType<Share> share() {
    return {"a share such as 2/8, from 1/N to N/N",
            [](std::string_view text) -> std::optional<Share> {
                const std::size_t slash = text.find('/');
                const auto number = parse_whole_number<std::uint64_t>(text.substr(0, slash));
                const auto count = parse_whole_number<std::uint64_t>(text.substr(slash + 1));
                if (slash == std::string_view::npos || !number || !count || *number < 1 ||
                    *number > *count) {
                    return std::nullopt;
                }
                return Share{*number, *count};
            }};
}

}  // namespace kitrig::cli
