#pragma once

#include <optional>

#include "host/lockstep/observation.hpp"
#include "host/model/display_reader.hpp"

namespace kitrig::lockstep {

// Watches a board that was still dark when its time to leave reset ran out. If it scans after all,
// the profile's allowance may be what is wrong, and not the board.
class LateStart {
public:
    // The reference's first slot after RESET was due at `due`.
    LateStart(const emu::BoardSpec& profile, double due)
        : reader_(profile), decode_(profile.display), due_(from_seconds(due)) {}

    void feed(const Sample& sample) {
        // Another RESET or a key would be another reason to start.
        has_contact_changed_ |= sample.time > due_ && sample.contacts != contacts_ && !first_lit_;
        contacts_ = sample.contacts;
        if (has_contact_changed_ || sample.time <= due_ || lag_) {
            return;
        }
        reader_.feed(sample);
        if (first_lit_ && sample.time - last_lit_ > reader_.persistence()) {
            first_lit_.reset();
        }
        if (decode_(sample.lines) != dark) {
            first_lit_ = first_lit_.value_or(sample.time);
            last_lit_ = sample.time;
        }
        if (first_lit_ && reader_.has_scanned_since(due_)) {
            lag_ = to_seconds(*first_lit_ - due_);
        }
    }

    std::optional<double> lag() const { return lag_; }

private:
    DisplayReader reader_;
    DisplayDecoder decode_;
    Time due_;
    emu::Contacts contacts_ = 0;
    bool has_contact_changed_ = false;
    std::optional<Time> first_lit_;
    Time last_lit_{0};
    std::optional<double> lag_;
};

}  // namespace kitrig::lockstep
