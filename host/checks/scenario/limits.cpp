#include "host/checks/scenario/limits.hpp"

#include <fmt/core.h>

#include "host/base/text.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::scenario {
namespace {

std::optional<double> parse_quantity(std::string_view text, Limits::Quantity quantity) {
    if (quantity == Limits::Quantity::hertz) {
        return parse_frequency(trim(text));
    }
    const auto span = parse_duration(trim(text));
    return span ? std::optional(to_seconds(*span)) : std::nullopt;
}

std::optional<double> parse_margin(std::string_view text, Limits::Quantity quantity, double value) {
    if (!text.ends_with('%')) {
        return parse_quantity(text, quantity);
    }
    // A bare number is read as a frequency is.
    const auto percent = parse_quantity(text.substr(0, text.size() - 1), Limits::Quantity::hertz);
    return percent ? std::optional(value * *percent / 100) : std::nullopt;
}

std::optional<Limits> parse_limits(std::string_view text, Limits::Quantity quantity) {
    for (const std::string_view sign : {" to ", "+-", "+/-", "±"}) {
        const std::size_t at = text.find(sign);
        const auto first = parse_quantity(text.substr(0, at), quantity);
        if (at == std::string_view::npos || !first) {
            continue;
        }
        const std::string_view rest = trim(text.substr(at + sign.size()));
        if (sign == " to ") {
            const auto last = parse_quantity(rest, quantity);
            return last ? std::optional(Limits{quantity, {*first, *last}}) : std::nullopt;
        }
        if (const auto margin = parse_margin(rest, quantity, *first)) {
            return Limits{quantity, {std::max(*first - *margin, 0.0), *first + *margin}};
        }
    }
    return std::nullopt;
}

}  // namespace

std::string Limits::text_of(double value) const {
    return quantity == Quantity::hertz ? fmt::format("{:.5g} Hz", value)
                                       : fmt::format("{:.5g} ms", value * 1e3);
}

Measurement Limits::measurement(const std::string& name, double value) const {
    const bool is_time = quantity == Quantity::seconds;
    const double scale = is_time ? 1e3 : 1;
    return {name, value * scale, is_time ? "ms" : "Hz", {low() * scale, high() * scale}};
}

Limits read_limits(const YamlNode& node, Limits::Quantity quantity) {
    const bool is_time = quantity == Limits::Quantity::seconds;
    const auto limits = parse_limits(node.text(), quantity);
    if (!limits || limits->low() >= limits->high()) {
        node.fail(fmt::format(
            "{} must give limits, such as {}, not {}", in_quotes(node.key()),
            is_time ? "'100ms +- 5%' or '90ms to 110ms'" : "'440Hz +- 1%' or '430Hz to 450Hz'",
            in_quotes(node.text())));
    }
    if (is_time ? limits->high() > 3600 : limits->low() < 0.01) {
        node.fail(is_time ? "a limit may be at most 60 min" : "a limit must be at least 0.01 Hz");
    }
    return *limits;
}

}  // namespace kitrig::scenario
