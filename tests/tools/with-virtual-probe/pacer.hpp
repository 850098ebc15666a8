#pragma once

#include <optional>

#include "host/model/sample.hpp"
#include "tests/tools/with-virtual-probe/traffic.hpp"

namespace kitrig {

// Decides when simulated time may pass: never faster than real time, and not while the client lags,
// so that a busy machine does not look like a stalled host.
class Pacer {
public:
    // `patience` is the real time for which to wait for a lagging client.
    explicit Pacer(Time patience) : patience_(patience) {}

    bool may_run(Time real, Time simulated, const Traffic& traffic);

private:
    bool is_client_lagging(Time simulated, const Traffic& traffic);

    Time patience_;
    std::optional<Time> real_lead_;  // what the real clock reads more than the simulated one
    std::optional<Time> waiting_since_;
    Time last_caught_up_{0};
    Time last_written_{0};
};

}  // namespace kitrig
