#pragma once

#include "host/checks/regress/search.hpp"

namespace kitrig::regress {

// Adds one check for each difference, in the order of `result`, which it first sorts so that
// changes of timing come last. A passing check stands for a search that found none.
void add_to_report(Report& report, const BoardLayout& layout, SearchResult& result);

}  // namespace kitrig::regress
