#include "host/checks/regress/collector.hpp"

#include <algorithm>
#include <numeric>

#include "host/checks/regress/shrink.hpp"

namespace kitrig::regress {
namespace {

// A kind of difference that so often fails to be confirmed depends on the moment of a press.
constexpr int most_refusals = 8;
// A dozen replays, two of them through the slower path of `kitrig keys`.
constexpr Work work_to_confirm_a_key = 25'000;
constexpr Work work_to_confirm = 500'000;

}  // namespace

Collector::Collector(SearchState& state, const Revisions& revisions, Rules rules)
    : state_(state),
      revisions_(revisions),
      rules_(std::move(rules)),
      start_(state),
      start_signature_(start_.signature()) {}

void Collector::watch(const Keys& keys, const BoardPair& boards) {
    for (const Aspect aspect : {Aspect::response, Aspect::frame, Aspect::slot}) {
        const Degree degree = degree_of(aspect, boards);
        if (degree == Degree::none) {
            continue;
        }
        auto& best = timing_[aspect];
        if (degree > best.first || (degree == best.first && keys.size() < best.second.size())) {
            best = {degree, keys};
        }
    }
    if (boards.differs() && !is_full() && state_.work <= rules_.work_limit) {
        watch_display(keys, boards);
    }
}

Collector::Degree Collector::degree_of(Aspect aspect, const BoardPair& boards) const {
    const emu::Cycle before = cycles_of(aspect, boards.side(old_side).scan_timing());
    const emu::Cycle after = cycles_of(aspect, boards.side(new_side).scan_timing());
    if (before == after || before == 0 || after == 0 || boards.is_dead_end() ||
        boards.has_crashed() || boards.differs()) {
        return Degree::none;
    }
    // Once the scans are out of step, a key meets each at another point of a digit's slot.
    const emu::Cycle doubt =
        start_.side(old_side).scan_timing().slot + start_.side(new_side).scan_timing().slot;
    if (aspect == Aspect::response && !boards.was_in_step() && std::abs(after - before) <= doubt) {
        return Degree::none;
    }
    return is_slight_change(before, after) ? Degree::slight : Degree::large;
}

Collector::Features Collector::features_of(const Signature& signature) const {
    Features features = {signature.symptom};
    if (rules_.tells_paths_apart) {
        for (const std::size_t side : both_sides) {
            for (const std::uint16_t offset : signature.code[side]) {
                features.insert(mixed(mixed(signature.symptom, side), offset));
            }
        }
    }
    return features;
}

bool Collector::has_new_feature(const Signature& signature, const Features& known) const {
    return !std::ranges::includes(known, features_of(signature));
}

std::optional<Example> Collector::confirm(const Keys& keys, bool has_crashed) {
    state_.work += work_to_confirm + work_to_confirm_a_key * static_cast<Work>(keys.size());
    // Given time, a CPU that has crashed may stumble on the right display.
    const auto aspect = has_crashed ? Aspect::display : classify(state_, keys);
    return aspect ? revisions_.compare(*aspect, keys) : std::nullopt;
}

void Collector::watch_display(const Keys& keys, const BoardPair& boards) {
    Signature signature = keys.empty() ? start_signature_ : boards.signature();
    if (!has_new_feature(signature, known_)) {
        return;
    }
    const Features features = features_of(signature);
    int& refusals = refusals_[std::accumulate(features.begin(), features.end(), std::uint64_t{0})];
    std::optional<Example> example =
        refusals < most_refusals ? confirm(keys, boards.has_crashed()) : std::nullopt;
    if (!example) {
        ++refusals;
        return;
    }
    const bool is_pinned = std::ranges::count(rules_.pinned, keys) != 0;
    if (!is_pinned) {
        // A scenario must not shrink into an example of some other fault.
        const auto keeps_its_point = [&](const Signature& found) {
            const Features kept = features_of(found);
            const auto is_kept = [&](std::uint64_t each) {
                return kept.contains(each) || known_.contains(each);
            };
            return is_in_scenarios_ ? std::all_of(features.begin(), features.end(), is_kept)
                                    : has_new_feature(found, known_);
        };
        Signature reached = signature;
        const Goal goal = [&](const BoardPair& other) {
            if (!other.differs()) {
                return false;
            }
            Signature found = other.signature();
            if (found.symptom != signature.symptom || !keeps_its_point(found)) {
                return false;
            }
            reached = std::move(found);
            return true;
        };
        const Keys shorter = shrink(state_, start_, keys, goal, rules_.work_limit);
        if (auto confirmed =
                shorter == keys ? std::nullopt : confirm(shorter, boards.has_crashed())) {
            example = std::move(confirmed);
            signature = std::move(reached);
        }
    }
    known_.merge(features_of(signature));
    examples_.push_back({std::move(*example), std::move(signature), is_pinned, is_in_scenarios_});
}

std::vector<CollectedExample> Collector::examples() const {
    std::vector<CollectedExample> sorted = examples_;
    std::ranges::stable_sort(sorted, {}, [](const CollectedExample& each) {
        return std::pair(!each.is_from_scenario, each.example.keys.size());
    });
    std::vector<CollectedExample> kept;
    Features covered;
    for (CollectedExample& collected : sorted) {
        if (collected.is_pinned || has_new_feature(collected.signature, covered)) {
            covered.merge(features_of(collected.signature));
            kept.push_back(std::move(collected));
        }
    }
    return kept;
}

std::vector<Example> Collector::timing_changes() {
    std::vector<Example> changes;
    for (const auto& change : timing_) {
        const Goal goal = [&](const BoardPair& boards) {
            return degree_of(change.first, boards) == change.second.first;
        };
        const Keys keys = shrink(state_, start_, change.second.second, goal, rules_.work_limit);
        if (auto example = revisions_.compare(change.first, keys)) {
            changes.push_back(std::move(*example));
        }
    }
    return changes;
}

}  // namespace kitrig::regress
