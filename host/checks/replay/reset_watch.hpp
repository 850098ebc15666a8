#pragma once

#include "host/lockstep/observation.hpp"
#include "host/model/slots.hpp"

namespace kitrig::replay {

// Lockstep judges nothing while RESET is closed. A board in reset stands still, so this watches
// for one that goes on scanning.
class ResetWatch {
public:
    // A closure of RESET, and what happened in it once the CPU should have stopped.
    struct Hold {
        Time closed{0};
        Time length{0};
        long digits_shown = 0;  // one after another
        bool has_key = false;
    };

    ResetWatch(const Profile& profile, Time jitter);

    void feed(const Sample& sample);

    // The closure in which the board showed the most digits.
    const Hold& busiest_hold() const { return busiest_; }
    // How long RESET has been open since it was last closed.
    Time open_for() const { return latest_.time - opened_; }

private:
    SlotStream slots_;
    Time time_to_stop_;
    Sample latest_;
    Time opened_{0};
    std::uint8_t latest_digits_ = 0;
    Hold hold_;
    Hold busiest_;
};

}  // namespace kitrig::replay
