#pragma once

#include <functional>

#include "host/checks/regress/difference.hpp"

namespace kitrig::regress {

constexpr Time default_budget = std::chrono::seconds(20);

struct SearchOptions {
    std::vector<Keys> scenarios;
    std::vector<Keys> pinned;  // tried first, and not shrunk
    std::uint64_t seed = 1;
    Time budget = default_budget;  // stands for an amount of work
    bool stops_at_first = false;
    // Told the fraction of the budget that is spent. It may throw.
    std::function<void(double)> on_progress;
};

struct SearchResult {
    std::vector<Difference> differences;
    std::size_t changed_bytes = 0;
    std::vector<Hunk> unreached;
    std::int64_t presses = 0;
    bool is_cut_short = false;  // there were more kinds of difference than a report can hold
};

// Finds where the new PROM differs from both `baseline` and the old one. The baseline is the old
// PROM, or a later one whose differences have been accepted.
SearchResult search(const BoardLayout& layout, const Revisions& revisions, const Prom& baseline,
                    const SearchOptions& options);

}  // namespace kitrig::regress
