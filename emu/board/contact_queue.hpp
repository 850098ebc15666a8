#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "emu/base/noise.hpp"
#include "emu/base/signals.hpp"

namespace kitrig::emu::inline board {

// Changes of the contacts that are yet to come. It copies without allocating, unlike a deque.
class ContactQueue {
public:
    // A second change for one cycle replaces the first.
    void push(Cycle at, Contacts closed) {
        if (!changes_.empty() && at <= changes_.back().at) {
            if (at < changes_.back().at) {
                throw std::logic_error("contact changes must be queued in order of time");
            }
            changes_.pop_back();
        }
        changes_.push_back({at, closed});
    }

    Cycle next_change() const { return std::min(next_queued(), next_spell_); }

    // Makes the next change, and gives the contacts that then conduct.
    Contacts pop() {
        const Cycle at = next_change();
        if (at == next_queued()) {
            closed_ = changes_[next_++].closed;
            if (2 * next_ >= changes_.size()) {
                changes_.erase(changes_.begin(), changes_.begin() + next_);
                next_ = 0;
            }
        }
        return conducting_from(at);
    }

    // These contacts drop out in one spell of three. Gives those that conduct at `now`.
    Contacts set_intermittent(Contacts contacts, Cycle now) {
        intermittent_ = contacts;
        return conducting_from(now);
    }

private:
    static constexpr Cycle spell = 2048;

    Cycle next_queued() const { return changes_.empty() ? never : changes_[next_].at; }

    Contacts conducting_from(Cycle at) {
        next_spell_ = (closed_ & intermittent_) == 0 ? never : (at / spell + 1) * spell;
        return noise_byte(0, at / spell) % 3 == 0 ? closed_ & ~intermittent_ : closed_;
    }

    struct Change {
        Cycle at;
        Contacts closed;
    };

    std::vector<Change> changes_;
    std::size_t next_ = 0;
    Contacts closed_ = 0;
    Contacts intermittent_ = 0;
    Cycle next_spell_ = never;
};

}  // namespace kitrig::emu::inline board
