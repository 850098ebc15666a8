#include "host/checks/replay/pause_watch.hpp"

#include <bit>

#include "emu/board/board.hpp"
#include "host/io/captures/contact_filter.hpp"

namespace kitrig::replay {
namespace {

// In cycles. The monitors show a digit for 900 to 2,000, and try a row of keys for under 100.
constexpr emu::Cycle shortest_digit_cycles = 200;
constexpr emu::Cycle longest_digit_cycles = 8000;

Time time_of_cycles(emu::Cycle cycles, const Profile& profile) {
    return from_seconds(static_cast<double>(cycles) / profile.clock_hz);
}

}  // namespace

PauseWatch::PauseWatch(const Profile& profile)
    : decode_(profile.display),
      shortest_slot_(time_of_cycles(shortest_digit_cycles, profile)),
      longest_slot_(time_of_cycles(longest_digit_cycles, profile)),
      key_gap_(time_of_cycles(profile.key_timing.gap, profile)) {}

void PauseWatch::expect_slot(Time since, Time within) {
    waiting_since_ = since;
    slot_due_ = since + within;
}

void PauseWatch::feed(const Sample& sample) {
    const DisplayState state = decode_(latest_.lines);
    if (std::has_single_bit(digits_of(state)) && digits_of(state) != latest_digits_ &&
        sample.time - state_since_ >= shortest_slot_) {
        latest_digits_ = digits_of(state);
        expect_slot(state_since_, longest_slot_);
    }
    has_been_reset_ |= lockstep::holds_reset(latest_.contacts);
    awaits_start_ |= lockstep::holds_reset(latest_.contacts);
    if ((latest_.contacts & captures::keys_and_reset) != 0 || awaits_start_) {
        expect_slot(sample.time, key_gap_);
    }
    awaits_start_ &= ((sample.lines ^ latest_.lines) & emu::port_lines) == 0;
    if (has_been_reset_ && !first_pause_ && sample.time > slot_due_) {
        first_pause_ = waiting_since_;
    }
    if (decode_(sample.lines) != state) {
        state_since_ = sample.time;
    }
    latest_ = sample;
}

bool PauseWatch::may_have_paused_by(Time time) const {
    if (first_pause_) {
        return *first_pause_ <= time + longest_slot_ / 2;
    }
    return waiting_since_ <= time;
}

bool takes_keys_without_pause(const Reference& reference, emu::Contacts keys) {
    const Profile& profile = *reference.profile;
    const emu::Cycle press = 4 * profile.key_timing.gap;
    const emu::Cycle release = press + profile.key_timing.hold;
    const emu::Cycle end = release + 2 * profile.key_timing.gap;
    emu::Board started(reference.profile, reference.rom, {.skip_loops = reference.skip_loops});
    std::vector<emu::Edge> start_up;
    started.run_until(press - longest_digit_cycles, start_up);
    const auto edges_with = [&](emu::Contacts closed) {
        emu::Board board = started;
        board.set_contacts(std::max(press, board.now()), closed);
        board.set_contacts(std::max(release, board.now()), 0);
        std::vector<emu::Edge> edges = start_up;
        board.run_until(end, edges);
        return edges;
    };
    const std::vector<emu::Edge> untouched = edges_with(0);
    for (; keys != 0; keys &= keys - 1) {
        const std::vector<emu::Edge> edges = edges_with(keys & -keys);
        PauseWatch watch(profile);
        watch.feed({Time{0}, 0, emu::contact_bit(emu::reset_contact)});
        for (const emu::Edge& edge : edges) {
            watch.feed({time_of_cycles(edge.cycle, profile), edge.lines});
        }
        watch.feed({time_of_cycles(end, profile)});
        if (edges != untouched && !watch.may_have_paused_by(time_of_cycles(release, profile))) {
            return true;
        }
    }
    return false;
}

}  // namespace kitrig::replay
