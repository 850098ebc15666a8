#include "host/model/display_reader.hpp"

#include <algorithm>

namespace kitrig::inline model {
namespace {

// Two frames and more: the monitors take up to 12,200 cycles for one.
constexpr double persistence_cycles = 30'000;
// A monitor selects a digit, unlit, to try its keys. That is much shorter than a blank digit's
// slot.
constexpr int key_tries_in_a_slot = 2;

}  // namespace

DisplayReader::DisplayReader(const emu::BoardSpec& profile)
    : slots_(profile),
      persistence_(from_seconds(persistence_cycles / profile.clock_hz)),
      latest_(profile.display.digit_lines.size(), Slot{dark, Time::min(), Time::min()}) {}

void DisplayReader::feed(const Sample& sample) {
    now_ = sample.time;
    slots_.feed(sample, [this](const Slot& slot) {
        for (unsigned digits = digits_of(slot.lines); digits != 0; digits &= digits - 1) {
            Slot& latest = latest_[std::countr_zero(digits)];
            const bool only_tries_keys = segments_of(slot.lines) == 0 &&
                                         segments_of(latest.lines) != 0 &&
                                         latest.end >= now_ - persistence_ &&
                                         slot.length() < latest.length() / key_tries_in_a_slot;
            latest = only_tries_keys ? latest : Slot{slot.lines, slot.start, slot.end};
        }
    });
}

Display DisplayReader::read() const {
    Display display;
    for (const Slot& slot : latest_) {
        display.push_back(slot.end >= now_ - persistence_ ? segments_of(slot.lines) : 0);
    }
    return display;
}

bool DisplayReader::has_scanned_since(Time time) const {
    return std::all_of(latest_.begin(), latest_.end(),
                       [time](const Slot& slot) { return slot.start >= time; });
}

Display first_frame(const emu::BoardSpec& profile, std::span<const Sample> samples, Time from) {
    // The first slot of each digit is its latest one when time runs backwards.
    DisplayReader reader(profile);
    const Time until = from + reader.persistence();
    Time end = until;
    for (auto sample = samples.rbegin(); sample != samples.rend() && end > from; ++sample) {
        if (sample->time < end) {
            reader.feed({until - end, sample->lines});
            end = std::max(sample->time, from);
        }
    }
    reader.feed({until - end});
    return reader.read();
}

}  // namespace kitrig::inline model
