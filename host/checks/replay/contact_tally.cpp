#include "host/checks/replay/contact_tally.hpp"

#include <bit>

namespace kitrig::replay {
namespace {

constexpr emu::Contacts matrix_keys = emu::contact_bit(emu::reset_contact) - 1;
// A probe may record for this long before its first press, however short the run.
constexpr Time usual_lead_in = std::chrono::milliseconds(100);

}  // namespace

void ContactTally::feed(const Sample& sample) {
    if (!first_) {
        first_ = latest_ = sample;
    }
    for (emu::Contacts left = latest_.contacts & matrix_keys; left != 0; left &= left - 1) {
        closed_for_.at(std::countr_zero(left)) += sample.time - latest_.time;
    }
    if (((sample.lines ^ latest_.lines) & emu::port_lines) != 0) {
        ++(lockstep::holds_reset(sample.contacts) ? edges_in_reset_ : edges_out_of_reset_);
    }
    if (!first_reset_ && lockstep::holds_reset(sample.contacts)) {
        first_reset_ = sample;
    }
    has_key_before_reset_ |= !first_reset_ && (sample.contacts & matrix_keys) != 0;
    latest_ = sample;
}

emu::Contacts ContactTally::inverted() const {
    const emu::Contacts at_start = first_.value_or(latest_).contacts;
    emu::Contacts mostly = 0;
    for (emu::Contact key = 0; key < emu::reset_contact; ++key) {
        mostly |= closed_for_.at(key) > length() / 2 ? emu::contact_bit(key) : 0;
    }
    // A capture may begin or end in the middle of a press, so each side has two witnesses.
    const emu::Contacts early = at_start | first_reset_.value_or(Sample{}).contacts;
    const emu::Contacts keys = early & (mostly | latest_.contacts) & matrix_keys;
    // A board in reset stands still.
    const bool is_reset_inverted =
        lockstep::holds_reset(at_start | latest_.contacts) &&
        edges_in_reset_ > edges_out_of_reset_ &&
        (lockstep::holds_reset(at_start) || before_reset() < length() / 2);
    return keys | (is_reset_inverted ? emu::contact_bit(emu::reset_contact) : 0);
}

bool ContactTally::is_mostly_before_reset() const {
    return before_reset() > length() / 2 &&
           (has_key_before_reset_ || before_reset() > usual_lead_in);
}

}  // namespace kitrig::replay
