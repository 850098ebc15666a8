#pragma once

#include <optional>

#include "host/lockstep/observation.hpp"
#include "host/model/display_state.hpp"

namespace kitrig::replay {

// A monitor stops its scan while it waits for a key to settle. A pause that no recorded contact
// accounts for may therefore be the press of a key that has no wire.
class PauseWatch {
public:
    explicit PauseWatch(const Profile& profile);

    // Watches from the first RESET on.
    void feed(const Sample& sample);

    // Whether such a pause had begun by `time`, or the samples end too soon to tell.
    bool may_have_paused_by(Time time) const;

private:
    void expect_slot(Time since, Time within);

    DisplayDecoder decode_;
    Time shortest_slot_;
    Time longest_slot_;
    Time key_gap_;

    Sample latest_;
    Time state_since_{0};
    std::uint8_t latest_digits_ = 0;
    bool has_been_reset_ = false;
    bool awaits_start_ = false;
    Time waiting_since_{0};
    Time slot_due_ = Time::max();
    std::optional<Time> first_pause_;
};

// Whether the PROM can answer one of `keys`, pressed after RESET, without such a pause.
bool takes_keys_without_pause(const Reference& reference, emu::Contacts keys);

}  // namespace kitrig::replay
