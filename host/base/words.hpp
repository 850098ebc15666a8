#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/text.hpp"

namespace kitrig::inline base {

// The candidate that `word` is most likely a slip for, ignoring case, if any is close.
std::optional<std::string> nearest_word(std::string_view word,
                                        std::span<const std::string> candidates);

// " (did you mean X?)", or nothing when no candidate is close.
std::string did_you_mean(std::string_view word, std::span<const std::string> candidates);

// "D2-D0" is D2, D1 and D0, with numbers of one or two digits. Anything else is one name.
std::vector<std::string> names_in_run(const std::string& run);

// Quotes text from a file or the command line for a message: cut short, with control bytes shown.
std::string in_quotes(std::string_view text);

}  // namespace kitrig::inline base
