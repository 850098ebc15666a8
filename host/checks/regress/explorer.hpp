#pragma once

#include <deque>
#include <functional>

#include "host/checks/regress/mutator.hpp"

namespace kitrig::regress {

// Types scenarios and then keys of its own on both PROMs. It builds on the sequences that reach
// new code, and most on those that come near the changed bytes or make the boards' RAM differ.
class Explorer {
public:
    // Told of the state after every key. It may use the search's state.
    using Watcher = std::function<void(const Keys&, const BoardPair&)>;

    // Without `aims`, no part of the PROM is favoured.
    Explorer(SearchState& state, const std::vector<Keys>& scenarios, std::uint64_t seed, bool aims,
             Watcher watcher);

    // Each goes on until `is_done`, which it asks between sequences.
    void play_scenarios(const std::function<bool()>& is_done);
    void explore(const std::function<bool()>& is_done);

    const BoardPair& start() const { return corpus_.front().boards; }
    // How many keys have run the instruction at this offset.
    std::uint32_t uses(std::size_t side, std::uint16_t offset) const { return uses_[side][offset]; }
    std::int64_t presses() const { return presses_; }

private:
    struct Entry {
        Keys keys;
        BoardPair boards;
    };
    struct Novelty {
        bool is_new = false;
        bool is_near_change = false;
    };

    void play(Entry entry, const Keys& more);
    void press(Entry& entry, KeyIndex key);
    void examine_user_ram(Entry entry);
    Novelty note_coverage(const BoardPair& boards);
    bool is_new(std::uint64_t feature);

    SearchState& state_;
    const std::vector<Keys>& scenarios_;
    bool aims_;
    Watcher watcher_;
    Mutator mutator_;
    std::deque<Entry> corpus_;
    std::vector<std::size_t> favourites_;
    std::vector<bool> seen_;
    std::vector<bool> is_near_change_;
    std::array<std::vector<std::uint32_t>, 2> uses_;
    std::array<std::vector<std::int64_t>, 2> last_use_;
    std::int64_t presses_ = 0;
};

}  // namespace kitrig::regress
