#include "host/base/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace kitrig::inline base {
namespace {

// Counts insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> older(to.size() + 1);
    std::vector<std::size_t> previous(to.size() + 1);
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= from.size(); ++i) {
        older.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= to.size(); ++j) {
            const std::size_t replacement = from[i - 1] == to[j - 1] ? 0 : 1;
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + replacement});
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

// "D12" as "D" and 12; -1 if it does not end in a number of one or two digits.
std::pair<std::string, int> stem_and_number(const std::string& name) {
    const std::size_t stem = name.find_last_not_of("0123456789") + 1;
    const std::size_t digits = name.size() - stem;
    return {name.substr(0, stem), digits == 1 || digits == 2 ? std::stoi(name.substr(stem)) : -1};
}

}  // namespace

std::optional<std::string> nearest_word(std::string_view word,
                                        std::span<const std::string> candidates) {
    const std::string upper = to_upper(word);
    std::optional<std::string> nearest;
    std::size_t too_far = std::min(word.size(), (word.size() + 4) / 3) + (word.size() > 1 ? 1 : 0);
    for (const std::string& candidate : candidates) {
        const std::size_t distance = edit_distance(upper, to_upper(candidate));
        if (distance < too_far && distance < std::min(word.size(), candidate.size())) {
            too_far = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string did_you_mean(std::string_view word, std::span<const std::string> candidates) {
    const auto nearest = nearest_word(word, candidates);
    return nearest ? " (did you mean " + *nearest + "?)" : "";
}

std::vector<std::string> names_in_run(const std::string& run) {
    const std::size_t dash = run.find('-');
    const auto [stem, first] = stem_and_number(run.substr(0, dash));
    const auto [other_stem, last] = stem_and_number(run.substr(dash + 1));
    if (dash == std::string::npos || stem != other_stem || first < 0 || last < 0) {
        return {run};
    }
    std::vector<std::string> names;
    for (int step = 0; step <= std::abs(last - first); ++step) {
        names.push_back(stem + std::to_string(first + (last < first ? -step : step)));
    }
    return names;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 40;
    std::string shown = "'";
    for (const char character : text.substr(0, longest)) {
        const auto byte = static_cast<unsigned char>(character);
        shown +=
            std::isprint(byte) != 0 ? std::string(1, character) : fmt::format("\\x{:02X}", byte);
    }
    return shown + (text.size() > longest ? "...'" : "'");
}

}  // namespace kitrig::inline base
