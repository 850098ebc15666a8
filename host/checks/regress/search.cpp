// The search types the same keys on both PROMs, and looks for a key after which they differ. It
// plays the scenarios first. Then it varies the sequences that reached new code, as a fuzzer does
// (Explorer). Each new kind of difference is shrunk to a few keys and confirmed (Collector). A
// small change is a patch: the search finds the changed places that cause each difference, copies
// them into the old PROM and starts again, so that one difference cannot hide another. In a rewrite
// no place can be tried alone, so differences are grouped by their symptom and by the code that
// ran.
//
// Unless a comment says more, the budgets and odds in this folder are chosen and not derived. They
// bound time and memory, and cannot make a false difference; docs/regress.md has what they find.

#include "host/checks/regress/search.hpp"

#include <algorithm>

#include "host/checks/regress/collector.hpp"
#include "host/checks/regress/explorer.hpp"

namespace kitrig::regress {
namespace {

// About a quarter of a second of one core, which leaves room for slower and busier machines.
constexpr double work_in_a_second = 25e6;
// However small the budget, the scenarios are played and their differences shrunk. This is the
// work of a budget of 16 s.
constexpr Work least_work_limit = 400'000'000;

// Beyond this the code has moved or been rewritten, and a part of the change cannot run alone.
constexpr std::size_t most_hunks_in_patch = 24;
constexpr std::size_t most_bytes_in_patch = 256;

// A round of a patch needs only some cause to go on with. A rewrite has one round for everything.
constexpr std::size_t most_examples_in_round = 4;
constexpr std::size_t most_examples_in_rewrite = 150;

class Search {
public:
    Search(const BoardLayout& layout, const Revisions& revisions, const Prom& baseline,
           const SearchOptions& options)
        : layout_(layout),
          revisions_(revisions),
          options_(options),
          target_(revisions[new_side].rom),
          baseline_(baseline),
          budget_(static_cast<Work>(to_seconds(options.budget) * work_in_a_second)),
          limit_(std::max(budget_ + budget_ / 4, least_work_limit)),
          reached_(baseline.size()),
          scenarios_(options.pinned) {
        scenarios_.insert(scenarios_.end(), options.scenarios.begin(), options.scenarios.end());
        scenarios_.emplace_back();
        for (std::size_t offset = 0; offset < target_.size(); ++offset) {
            result_.changed_bytes += baseline[offset] != target_[offset] ? 1 : 0;
        }
        is_patch_ = result_.changed_bytes <= most_bytes_in_patch &&
                    find_hunks(baseline, target_).size() <= most_hunks_in_patch;
    }

    SearchResult run() {
        for (Prom base = baseline_; base != target_;) {
            const std::vector<Hunk> blamed = run_round(base);
            if (blamed.empty() || options_.stops_at_first || work_ > limit_) {
                break;
            }
            base = patched(base, target_, blamed);
        }
        list_unreached();
        return std::move(result_);
    }

private:
    struct Kind {
        std::uint64_t symptom = 0;
        std::array<std::uint16_t, 2> code{};
    };

    std::vector<Hunk> run_round(const Prom& base) {
        SearchState state{layout_, {base, target_}, work_, reached_};
        const std::size_t most = is_patch_ ? most_examples_in_round : most_examples_in_rewrite;
        Collector collector(
            state, revisions_,
            {!is_patch_, options_.stops_at_first ? 1 : most + options_.pinned.size(),
             options_.pinned, limit_});
        Explorer explorer(
            state, scenarios_, options_.seed, is_patch_,
            [&](const Keys& keys, const BoardPair& boards) { collector.watch(keys, boards); });
        const auto is_past = [&](Work end) {
            if (options_.on_progress) {
                options_.on_progress(
                    std::min(1.0, static_cast<double>(work_) / static_cast<double>(budget_ + 1)));
            }
            return work_ > end;
        };
        explorer.play_scenarios(
            [&] { return is_past(limit_) || (options_.stops_at_first && collector.is_full()); });
        collector.end_scenarios();
        // A patch's round goes on for a little, for other effects of the same bytes.
        const Work enough = work_ + budget_ / 32;
        explorer.explore([&] {
            return is_past(is_patch_ && collector.has_examples() ? enough : budget_) ||
                   collector.is_full();
        });
        result_.presses += explorer.presses();
        result_.is_cut_short = !is_patch_ && collector.is_full();

        std::vector<Hunk> blamed;
        for (const CollectedExample& collected : collector.examples()) {
            if (is_patch_) {
                const std::vector<Hunk> cause = add_with_cause(base, collected.example);
                blamed.insert(blamed.end(), cause.begin(), cause.end());
            } else {
                add_with_signature(collected, explorer);
            }
        }
        for (const Example& example : collector.timing_changes()) {
            if (is_patch_) {
                add_with_cause(base, example);
            } else {
                result_.differences.push_back({{example}});
            }
        }
        return blamed;
    }

    // The fewest hunks that make `base` act as the new PROM does.
    std::vector<Hunk> cause_of(const Prom& base, const Example& example) const {
        const auto outcome = [&](const Prom& prom) {
            const TypedBoard board =
                typed(layout_, prom, example.keys, layout_.profile->key_timing);
            const emu::Cycle cycles = cycles_of(example.aspect, board.scan_timing());
            return std::pair(cycles, cycles == 0 ? board.result().display : Display{});
        };
        const auto wanted = outcome(target_);
        std::vector<Hunk> cause = find_hunks(base, target_);
        for (std::size_t index = cause.size(); index-- > 0 && cause.size() > 1;) {
            std::vector<Hunk> fewer = cause;
            fewer.erase(fewer.begin() + static_cast<long>(index));
            if (outcome(patched(base, target_, fewer)) == wanted) {
                cause = std::move(fewer);
            }
        }
        return cause;
    }

    std::vector<Hunk> add_with_cause(const Prom& base, const Example& example) {
        Difference found{{example}, cause_of(base, example)};
        for (Difference& known : result_.differences) {
            if (known.is_timing() == found.is_timing() &&
                std::ranges::equal(known.cause, found.cause, {}, &Hunk::first, &Hunk::first)) {
                const auto is_same = [&](const Example& each) {
                    return each.aspect == example.aspect &&
                           (each.keys == example.keys || found.is_timing());
                };
                if (std::none_of(known.examples.begin(), known.examples.end(), is_same)) {
                    known.examples.push_back(example);
                }
                return found.cause;
            }
        }
        for (const std::size_t side : both_sides) {
            found.routines[side] = revisions_.routine_at(side, example.keys, found.cause);
        }
        result_.differences.push_back(found);
        return found.cause;
    }

    // Each scenario tries a thing of its own. What exploration adds goes with an earlier difference
    // that has the same symptom or the same code.
    void add_with_signature(const CollectedExample& collected, const Explorer& explorer) {
        Kind kind{collected.signature.symptom};
        for (const std::size_t side : both_sides) {
            const std::vector<std::uint16_t>& code = collected.signature.code[side];
            // The code that the fewest keys run is the most particular to this one.
            const auto rarest = std::ranges::min_element(
                code, {}, [&](auto at) { return explorer.uses(side, at); });
            kind.code[side] = rarest == code.end() ? 0 : *rarest;
        }
        for (std::size_t index = 0; index < kinds_.size() && !collected.is_from_scenario; ++index) {
            Difference& known = result_.differences[index];
            if ((kinds_[index].symptom == kind.symptom || kinds_[index].code == kind.code) &&
                known.examples.front().aspect == collected.example.aspect) {
                known.examples.push_back(collected.example);
                return;
            }
        }
        Difference found{{collected.example}};
        for (const std::size_t side : both_sides) {
            const Hunk instruction{kind.code[side],
                                   collected.signature.code[side].empty() ? 0U : 1U};
            found.routines[side] =
                revisions_.routine_at(side, collected.example.keys, {&instruction, 1});
        }
        kinds_.push_back(kind);
        result_.differences.push_back(found);
    }

    void list_unreached() {
        for (std::size_t offset = 0; offset < target_.size(); ++offset) {
            if (baseline_[offset] != target_[offset] && !reached_[offset]) {
                result_.unreached.push_back({static_cast<std::uint16_t>(offset), 1});
            }
        }
        result_.unreached = keylink::address_set(result_.unreached);
    }

    const BoardLayout& layout_;
    const Revisions& revisions_;
    const SearchOptions& options_;
    const Prom& target_;
    const Prom& baseline_;
    Work budget_;
    Work limit_;  // of the budget and a quarter more, for the shrinking that follows it
    Work work_ = 0;
    bool is_patch_ = false;
    std::vector<bool> reached_;
    std::vector<Keys> scenarios_;
    SearchResult result_;
    std::vector<Kind> kinds_;  // of each difference of a rewrite
};

}  // namespace

SearchResult search(const BoardLayout& layout, const Revisions& revisions, const Prom& baseline,
                    const SearchOptions& options) {
    return Search(layout, revisions, baseline, options).run();
}

}  // namespace kitrig::regress
