#include "host/io/captures/contact_filter.hpp"

#include <algorithm>
#include <bit>

namespace kitrig::captures {
namespace {

// The changes of a bouncing contact follow each other more closely than this.
constexpr Time longest_bounce_gap = std::chrono::milliseconds(5);

}  // namespace

bool ContactFilter::next(FilteredSample& sample) {
    read_ahead();
    if (ahead_.empty()) {
        return false;
    }
    const Sample now = ahead_.front();
    for (emu::Contacts left = (now.contacts ^ recorded_) & keys_and_reset; left != 0;
         left &= left - 1) {
        classify_change(std::countr_zero(left));
    }
    ahead_.pop_front();
    recorded_ = now.contacts;
    sample = {now,
              {now.time, now.lines, now.contacts ^ in_spike_},
              {now.time, now.lines, now.contacts ^ in_pulse_}};
    return true;
}

void ContactFilter::read_ahead() {
    const Time span = longest_pulse_ + longest_bounce_gap;
    while (!has_ended_ && (ahead_.empty() || ahead_.back().time <= ahead_.front().time + span)) {
        Sample sample;
        has_ended_ = !source_(sample);
        if (!has_ended_) {
            ahead_.push_back(sample);
        }
    }
}

void ContactFilter::classify_change(emu::Contact contact) {
    const emu::Contacts bit = emu::contact_bit(contact);
    const Sample& now = ahead_.front();
    const auto is_same = [&](const Sample& each) {
        return ((each.contacts ^ now.contacts) & bit) == 0;
    };
    const auto back = std::find_if_not(ahead_.begin(), ahead_.end(), is_same);
    const auto again = std::find_if(back, ahead_.end(), is_same);
    const Time length = back == ahead_.end() ? Time::max() : back->time - now.time;
    const Time rest = again == ahead_.end() ? Time::max() : again->time - back->time;

    // Of two short levels in a row, the shorter is the pulse.
    const bool is_pulse = length <= longest_pulse_ && length <= rest;
    const bool is_alone = now.time >= bouncing_until_.at(contact) && rest > longest_bounce_gap;
    const bool is_spike = is_pulse && (is_alone || length <= longest_glitch);
    bouncing_until_.at(contact) = now.time + longest_bounce_gap;

    // The change that ends a pulse begins none.
    in_pulse_ ^= is_pulse ? bit : in_pulse_ & bit;
    in_spike_ ^= is_spike ? bit : in_spike_ & bit;
}

}  // namespace kitrig::captures
