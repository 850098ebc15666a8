#include "host/io/reports/wording.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace kitrig::reports {
namespace {

// The length of the character that starts `text`, or 0 if it is malformed or XML forbids it.
std::size_t showable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) {
        return (lead >= ' ' && lead != 0x7F) || lead == '\n' || lead == '\t' ? 1 : 0;
    }
    if (length == 1 || length > 4 || length > text.size()) {
        return 0;
    }
    unsigned code = lead & (0x7FU >> length);
    for (const char tail : text.substr(1, length - 1)) {
        if ((tail & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (tail & 0x3F);
    }
    constexpr std::array<unsigned, 5> least_by_length{0, 0, 0xA0, 0x800, 0x10000};
    const bool is_forbidden =
        (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < least_by_length.at(length) || is_forbidden ? 0 : length;
}

}  // namespace

std::string visible_text(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::size_t length = showable_length(text);
        if (length == 0) {
            shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
        }
        shown += text.substr(0, length);
        text.remove_prefix(length == 0 ? 1 : length);
    }
    return shown;
}

std::string value_text(const Measurement& measurement) {
    return fmt::format("{:.7g}{}{}", measurement.value, measurement.unit.empty() ? "" : " ",
                       measurement.unit);
}

std::string limits_text(const Measurement& measurement) {
    if (measurement.limits.low && measurement.limits.high) {
        return fmt::format("limits {:.7g} to {:.7g}", *measurement.limits.low,
                           *measurement.limits.high);
    }
    if (measurement.limits.low) {
        return fmt::format("at least {:.7g}", *measurement.limits.low);
    }
    return measurement.limits.high ? fmt::format("at most {:.7g}", *measurement.limits.high) : "";
}

std::string measurement_text(const Measurement& measurement) {
    const std::string limits = limits_text(measurement);
    return measurement.name + " " + value_text(measurement) +
           (limits.empty() ? "" : " (" + limits + ")");
}

std::string divergence_place(const Divergence& divergence) {
    return fmt::format("step {}{}, at {:.6f} s", divergence.step,
                       divergence.key.empty() ? "" : ", key " + divergence.key,
                       to_seconds(divergence.time));
}

std::vector<Fact> all_facts(const Report& report) {
    std::vector<Fact> facts{{"Command", report.command},
                            {"Board", report.board},
                            {"PROM", report.rom},
                            {"Probe", report.probe}};
    if (report.board_time > Time{0}) {
        facts.push_back({"Board time", fmt::format("{:.2f} s", to_seconds(report.board_time))});
    }
    facts.insert(facts.end(), report.facts.begin(), report.facts.end());
    std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
    return facts;
}

}  // namespace kitrig::reports
