#pragma once

#include <map>
#include <set>

#include "host/checks/regress/difference.hpp"

namespace kitrig::regress {

struct CollectedExample {
    Example example;
    Signature signature;
    bool is_pinned = false;
    bool is_from_scenario = false;
};

// Picks, out of all the differences that a search meets, one short example of each kind.
class Collector {
public:
    struct Rules {
        // Whether one symptom that comes by way of other code is another kind.
        bool tells_paths_apart = false;
        std::size_t most_examples = 0;
        std::vector<Keys> pinned;  // reported as they are
        Work work_limit = 0;
    };

    Collector(SearchState& state, const Revisions& revisions, Rules rules);

    // For the state after each key.
    void watch(const Keys& keys, const BoardPair& boards);
    void end_scenarios() { is_in_scenarios_ = false; }

    bool has_examples() const { return !examples_.empty(); }
    bool is_full() const { return examples_.size() >= rules_.most_examples; }
    // Differences in the display: those of the scenarios, then the rest, each shortest first.
    std::vector<CollectedExample> examples() const;
    // At most one for each aspect of timing that is measured in cycles.
    std::vector<Example> timing_changes();

private:
    using Features = std::set<std::uint64_t>;
    enum class Degree { none, slight, large };

    Features features_of(const Signature& signature) const;
    bool has_new_feature(const Signature& signature, const Features& known) const;
    void watch_display(const Keys& keys, const BoardPair& boards);
    std::optional<Example> confirm(const Keys& keys, bool has_crashed);
    Degree degree_of(Aspect aspect, const BoardPair& boards) const;

    SearchState& state_;
    const Revisions& revisions_;
    Rules rules_;
    BoardPair start_;
    Signature start_signature_;
    std::vector<CollectedExample> examples_;
    Features known_;
    bool is_in_scenarios_ = true;
    std::map<std::uint64_t, int> refusals_;
    std::map<Aspect, std::pair<Degree, Keys>> timing_;
};

}  // namespace kitrig::regress
