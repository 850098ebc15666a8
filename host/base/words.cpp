#include "host/base/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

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
