#include "tests/tools/with-virtual-probe/pacer.hpp"

#include <algorithm>

namespace kitrig {
namespace {

using namespace std::chrono_literals;

constexpr Time longest_catch_up = 20ms;
constexpr Time longest_unread = 40ms;
constexpr Time longest_silence = 400ms;

}  // namespace

bool Pacer::may_run(Time real, Time simulated, const Traffic& traffic) {
    const Time lead = real - simulated;
    const Time least_lead = std::max(real_lead_.value_or(lead), lead - longest_catch_up);
    real_lead_ = least_lead;
    if (is_client_lagging(simulated, traffic)) {
        const Time since = waiting_since_.value_or(real);
        waiting_since_ = since;
        if (real - since < patience_) {
            return false;
        }
    } else {
        waiting_since_.reset();
    }
    return lead >= least_lead;
}

bool Pacer::is_client_lagging(Time simulated, const Traffic& traffic) {
    if (!traffic.has_unread) {
        last_caught_up_ = simulated;
    }
    if (!traffic.is_open || traffic.has_written) {
        last_written_ = simulated;
    }
    return traffic.is_full || simulated - last_caught_up_ > longest_unread ||
           simulated - last_written_ > longest_silence;
}

}  // namespace kitrig
