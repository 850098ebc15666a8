#pragma once

#include "host/base/time.hpp"
#include "host/model/profile.hpp"

namespace kitrig::inline model {

struct ProbeOptions {
    bool senses_aux = false;  // otherwise the auxiliary lines read 0
    // The probe ends the run if a contact stays closed for longer.
    Time longest_key_closure = std::chrono::minutes(1);
    Time longest_spare_closure = std::chrono::hours(2);
};

// Senses the auxiliary lines if the board's profile wires them.
inline ProbeOptions probe_options_for(const Profile& profile) {
    return {.senses_aux = profile.wired_aux_lines() != 0};
}

}  // namespace kitrig::inline model
