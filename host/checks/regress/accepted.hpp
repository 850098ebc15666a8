#pragma once

#include "host/checks/regress/search.hpp"

namespace kitrig::regress {

// A file of differences that are intended.
struct Accepted {
    struct Entry {
        Example example;
        std::string note;
    };
    // The new PROM at the time, which stands for every other example of the same differences.
    struct Revision {
        std::string old_sha256;
        Prom prom;
        std::vector<Example> examples;  // those written; one that is no longer an entry is refused
    };

    std::vector<Entry> entries;
    std::optional<Revision> revision;

    const Entry* find(const Example& example) const;
};

// Throws InputError.
Accepted read_accepted(const std::string& path, BoardLayout& layout);

// A file that accepts all of `differences`, with the notes of `earlier`.
std::string accepted_text(const BoardLayout& layout, const Revisions& revisions,
                          const std::vector<Difference>& differences, const Accepted& earlier);

// Searches for what is not accepted, and marks what is.
SearchResult search_beyond(const Accepted& accepted, const BoardLayout& layout,
                           const Revisions& revisions, SearchOptions options);

}  // namespace kitrig::regress
