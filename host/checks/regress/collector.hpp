#pragma once

#include <map>
#include <set>

#include "host/checks/regress/difference.hpp"

namespace kitrig::regress {

struct Finding {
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
        std::size_t most_findings = 0;
        std::vector<Keys> pinned;  // reported as they are
        Work work_limit = 0;
    };

    Collector(Arena& arena, const Revisions& revisions, Rules rules);

    // For the state after each key.
    void watch(const Keys& keys, const Twin& twin);
    void end_scenarios() { is_in_scenarios_ = false; }

    bool has_findings() const { return !findings_.empty(); }
    bool is_full() const { return findings_.size() >= rules_.most_findings; }
    // Differences in the display: those of the scenarios, then the rest, each shortest first.
    std::vector<Finding> findings() const;
    // At most one for each aspect of timing that is measured in cycles.
    std::vector<Example> timing_changes();

private:
    using Features = std::set<std::uint64_t>;
    enum class Degree { none, slight, large };

    Features features_of(const Signature& signature) const;
    bool has_news(const Signature& signature, const Features& known) const;
    void watch_display(const Keys& keys, const Twin& twin);
    std::optional<Example> confirm(const Keys& keys, bool is_astray);
    Degree degree_of(Aspect aspect, const Twin& twin) const;

    Arena& arena_;
    const Revisions& revisions_;
    Rules rules_;
    Twin start_;
    Signature start_signature_;
    std::vector<Finding> findings_;
    Features known_;
    bool is_in_scenarios_ = true;
    std::map<std::uint64_t, int> refusals_;
    std::map<Aspect, std::pair<Degree, Keys>> timing_;
};

}  // namespace kitrig::regress
