#include "host/base/units.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <initializer_list>
#include <sstream>
#include <vector>

#include "host/base/text.hpp"

namespace kitrig::inline base {
namespace {

struct Unit {
    std::string_view name;  // in upper case
    double factor;
};

std::optional<double> parse_quantity(std::string_view text, std::initializer_list<Unit> units) {
    double number = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
    if (parsed.ec != std::errc() || !std::isfinite(number) || number < 0) {
        return std::nullopt;
    }
    text.remove_prefix(parsed.ptr - text.data());
    const std::string name = to_upper(trim(text));
    for (const Unit& unit : units) {
        if (unit.name == name) {
            return number * unit.factor;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Time> parse_duration(std::string_view text) {
    // Far enough below the limit of Time for many spans to be added up.
    constexpr double most_seconds = 1e6;
    const auto seconds = parse_quantity(text, {{"NS", 1e-9},
                                               {"US", 1e-6},
                                               {"\u00B5S", 1e-6},
                                               {"MS", 1e-3},
                                               {"S", 1},
                                               {"MIN", 60},
                                               {"H", 3600}});
    if (!seconds || *seconds > most_seconds) {
        return std::nullopt;
    }
    return from_seconds(*seconds);
}

std::optional<double> parse_frequency(std::string_view text) {
    const auto hertz =
        parse_quantity(text, {{"", 1}, {"HZ", 1}, {"KHZ", 1e3}, {"MHZ", 1e6}, {"GHZ", 1e9}});
    return hertz && *hertz > 0 && std::isfinite(*hertz) ? hertz : std::nullopt;
}

std::optional<double> parse_volts(std::string_view text) {
    return parse_quantity(text, {{"V", 1}, {"MV", 1e-3}});
}

std::optional<emu::AnalogSignal> parse_signal(const std::string& text) {
    using Shape = emu::AnalogSignal::Shape;
    if (const auto volts = parse_volts(text)) {
        return emu::AnalogSignal{Shape::steady, *volts};
    }
    // A unit may stand apart from its number.
    std::vector<std::string> parts;
    std::istringstream words(to_upper(text));
    for (std::string word; words >> word;) {
        if (parts.size() > 1 && word[0] >= 'A') {
            parts.back() += word;
        } else {
            parts.push_back(word);
        }
    }
    if (parts.size() != 4) {
        return std::nullopt;
    }
    const auto low = parse_volts(parts[1]);
    const auto high = parse_volts(parts[2]);
    const auto hertz = parse_frequency(parts[3]);
    for (const auto& [name, shape] :
         {std::pair("SINE", Shape::sine), std::pair("TRIANGLE", Shape::triangle),
          std::pair("SQUARE", Shape::square)}) {
        if (parts[0] == name && low && high && hertz) {
            return emu::AnalogSignal{shape, *low, *high, *hertz};
        }
    }
    return std::nullopt;
}

std::optional<std::uint16_t> parse_address(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" $");
    if (first == std::string_view::npos) {
        return std::nullopt;
    }
    text = text.substr(first, text.find_last_not_of(' ') + 1 - first);
    text.remove_prefix(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
    return parse_whole_number<std::uint16_t>(text, 16);
}

std::string duration_text(Time span) {
    const double seconds = to_seconds(span);
    for (const Unit& unit : {Unit{"s", 1}, Unit{"ms", 1e-3}, Unit{"us", 1e-6}}) {
        if (std::abs(seconds) >= unit.factor) {
            return fmt::format("{:.6g} {}", seconds / unit.factor, unit.name);
        }
    }
    return fmt::format("{} ns", span.count());
}

}  // namespace kitrig::inline base
