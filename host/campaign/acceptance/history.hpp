#pragma once

#include "host/campaign/acceptance/result_store.hpp"

namespace kitrig::acceptance {

// Boards are counted once each, by their first and their latest pass or fail. An error says
// nothing about a board.
struct Yield {
    std::string plan_name;
    bool is_virtual = false;
    std::size_t judged = 0;
    std::size_t passed_at_first = 0;
    std::size_t passed_at_last = 0;
    std::size_t with_errors_only = 0;
};

// One for each plan, with real and virtual boards apart. All three take results oldest first.
std::vector<Yield> yields_of(const std::vector<StoredResult>& results);

std::string history_text(const std::vector<StoredResult>& results);
std::string history_csv(const std::vector<StoredResult>& results);

std::string yield_text(const Yield& yield);

}  // namespace kitrig::acceptance
