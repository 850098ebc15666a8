#include "host/checks/regress/explorer.hpp"

#include <algorithm>
#include <utility>

namespace kitrig::regress {
namespace {

// Bits in the table of branches and paths that were seen. A collision only loses a sequence.
constexpr std::size_t feature_count = 1 << 20;
// Each entry holds two boards, and each of its keys is replayed to shrink it.
constexpr std::size_t most_entries = 4000;
constexpr std::size_t longest_entry = 160;
// A little more than one instruction, to take in a branch that guards the change.
constexpr std::size_t near_bytes = 6;

}  // namespace

Explorer::Explorer(SearchState& state, const std::vector<Keys>& scenarios, std::uint64_t seed,
                   bool aims, Watcher watcher)
    : state_(state),
      scenarios_(scenarios),
      aims_(aims),
      watcher_(std::move(watcher)),
      mutator_(state, scenarios, seed),
      seen_(feature_count),
      is_near_change_(state.proms[old_side].size()) {
    const std::size_t size = is_near_change_.size();
    for (const std::size_t side : both_sides) {
        uses_[side].resize(size);
        last_use_[side].resize(size, -1);
    }
    for (const Hunk& hunk : find_hunks(state.proms[old_side], state.proms[new_side])) {
        const std::size_t from = hunk.first - std::min<std::size_t>(hunk.first, near_bytes);
        const std::size_t to = std::min<std::size_t>(size, hunk.first + hunk.size);
        std::fill(is_near_change_.begin() + from, is_near_change_.begin() + to, aims);
    }
    corpus_.push_back({{}, BoardPair(state)});
}

void Explorer::play_scenarios(const std::function<bool()>& is_done) {
    watcher_({}, start());
    for (const Keys& scenario : scenarios_) {
        if (!is_done()) {
            play(corpus_.front(), scenario);
        }
    }
    state_.is_learning = false;
}

void Explorer::explore(const std::function<bool()>& is_done) {
    while (!start().is_dead_end() && !is_done()) {
        const bool takes_favourite = !favourites_.empty() && mutator_.below(3) != 0;
        const auto pick = [&]() -> const Entry& {
            return corpus_[takes_favourite ? favourites_[mutator_.below(favourites_.size())]
                                           : mutator_.below(corpus_.size())];
        };
        // The shorter of two is cheaper to vary and to shrink.
        const Entry& first = pick();
        const Entry& second = pick();
        const Entry& parent = first.keys.size() <= second.keys.size() ? first : second;
        if (mutator_.below(4) == 0) {
            play(corpus_.front(), mutator_.variant(parent.keys));
        } else {
            play(parent, mutator_.sequel(parent.keys));
        }
        ++state_.work;
    }
}

void Explorer::play(Entry entry, const Keys& more) {
    for (const KeyIndex key : more) {
        if (entry.boards.is_dead_end()) {
            return;
        }
        const auto differing = entry.boards.differing_user_byte();
        press(entry, key);
        if (entry.boards.differing_user_byte() != differing) {
            examine_user_ram(entry);
        }
    }
}

void Explorer::press(Entry& entry, KeyIndex key) {
    entry.boards.press(key);
    entry.keys.push_back(key);
    ++presses_;
    if (!entry.boards.is_dead_end() && !entry.boards.has_crashed()) {
        const Novelty novelty = note_coverage(entry.boards);
        if (novelty.is_new && corpus_.size() < most_entries && entry.keys.size() <= longest_entry) {
            if (novelty.is_near_change) {
                favourites_.push_back(corpus_.size());
            }
            corpus_.push_back(entry);
        }
    }
    watcher_(entry.keys, entry.boards);
}

// Chance would seldom look at the one byte that differs.
void Explorer::examine_user_ram(Entry entry) {
    const Profile& profile = *state_.layout.profile;
    const auto address = entry.boards.differing_user_byte();
    if (!address || !profile.monitor || entry.boards.has_crashed()) {
        return;
    }
    const std::string script = profile.monitor->leave + " " + profile.monitor->examine;
    for (const KeyIndex key : Alphabet(profile).parse(with_address(script, *address))) {
        if (!entry.boards.is_dead_end() && key < profile.keys.size()) {
            press(entry, key);
        }
    }
}

bool Explorer::is_new(std::uint64_t feature) {
    const bool was_seen = seen_[feature % feature_count];
    seen_[feature % feature_count] = true;
    return !was_seen;
}

Explorer::Novelty Explorer::note_coverage(const BoardPair& boards) {
    const BoardLayout& layout = state_.layout;
    Novelty novelty;
    std::uint64_t path = 0;
    for (const std::size_t side : both_sides) {
        const KeyActivity& activity = state_.activities[side];
        std::uint64_t previous = 0;
        for (std::size_t index = activity.first_after_release; index < activity.reads.size();
             ++index) {
            const emu::BusRead& read = activity.reads[index];
            if (layout.area(read.address) != Area::prom) {
                continue;
            }
            const std::uint16_t offset = layout.offset(read.address);
            novelty.is_near_change = novelty.is_near_change || is_near_change_[offset];
            if (!read.is_opcode) {
                continue;
            }
            novelty.is_new = is_new(mixed(side, previous << 16 | offset)) || novelty.is_new;
            previous = offset;
            if (std::exchange(last_use_[side][offset], presses_) != presses_) {
                ++uses_[side][offset];
                path += mixed(side, offset);
            }
        }
    }
    // Known branches in a new combination.
    novelty.is_new = is_new(path) || novelty.is_new;
    const auto first = boards.side(old_side).board().ram();
    const auto second = boards.side(new_side).board().ram();
    if (aims_ && !std::equal(first.begin(), first.end(), second.begin())) {
        const auto differing = std::mismatch(first.begin(), first.end(), second.begin()).first;
        if (is_new(mixed(path, differing - first.begin()))) {
            return {true, true};
        }
    }
    return novelty;
}

}  // namespace kitrig::regress
