#pragma once

#include <array>
#include <optional>

#include "host/lockstep/observation.hpp"

namespace kitrig::replay {

// Sums up how the keys and RESET were used in a capture, to tell whether it can be believed.
class ContactTally {
public:
    void feed(const Sample& sample);

    // The contacts that rest closed, as they do on a wire that is recorded upside down.
    emu::Contacts inverted() const;

    bool has_seen_reset() const { return first_reset_.has_value(); }
    Time length() const { return latest_.time - first_.value_or(latest_).time; }
    Time before_reset() const {
        return first_reset_.value_or(latest_).time - first_.value_or(latest_).time;
    }
    // Most of what happened came before the first RESET, where nothing can be judged.
    bool is_mostly_before_reset() const;

private:
    std::optional<Sample> first_;
    std::optional<Sample> first_reset_;
    Sample latest_;
    std::array<Time, emu::reset_contact> closed_for_{};
    long edges_in_reset_ = 0;
    long edges_out_of_reset_ = 0;
    bool has_key_before_reset_ = false;
};

}  // namespace kitrig::replay
