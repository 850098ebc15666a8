#include "host/checks/replay/reset_watch.hpp"

#include <bit>
#include <utility>

#include "host/io/captures/contact_filter.hpp"

namespace kitrig::replay {

ResetWatch::ResetWatch(const Profile& profile, Time jitter)
    : slots_(profile, shortest_scan_slot_cycles),
      time_to_stop_(profile.reset_timing.press_delay + 2 * jitter) {}

void ResetWatch::feed(const Sample& sample) {
    const std::optional<Slot> slot = slots_.feed(sample);
    if (lockstep::holds_reset(latest_.contacts)) {
        const std::uint8_t digits = slot ? digits_of(slot->lines) : 0;
        if (slot && slot->start > hold_.closed + time_to_stop_ && std::has_single_bit(digits) &&
            std::exchange(latest_digits_, digits) != digits) {
            ++hold_.digits_shown;
        }
        hold_.has_key |=
            (latest_.contacts & captures::keys_and_reset) != emu::contact_bit(emu::reset_contact);
        hold_.length = sample.time - hold_.closed;
        busiest_ = hold_.digits_shown >= busiest_.digits_shown ? hold_ : busiest_;
        opened_ = sample.time;
    } else if (lockstep::holds_reset(sample.contacts)) {
        hold_ = {sample.time};
        latest_digits_ = 0;
    }
    latest_ = sample;
}

}  // namespace kitrig::replay
