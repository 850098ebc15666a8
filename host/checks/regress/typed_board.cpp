#include "host/checks/regress/typed_board.hpp"

#include <algorithm>

#include "host/drive/start_watch.hpp"

namespace kitrig::regress {
namespace {

using std::chrono::milliseconds;

constexpr emu::Cycle shortest_digit_slot = 64;

void clear(KeyActivity& activity) {
    activity.reads.clear();
    activity.edges.clear();
    activity.first_after_release = 0;
}

}  // namespace

TypedBoard::TypedBoard(const BoardLayout& layout, const Prom& prom, KeyActivity& activity,
                       const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed)
    : layout_(&layout),
      timing_(timing),
      board_(layout.profile, prom, {power_on_seed}),
      reader_(*layout.profile),
      decode_(layout.profile->display) {
    clear(activity);
    run_for(2 * timing_.gap, activity);
    look();
    if (!result_.stopped_at) {
        press_reset(activity);
        look();
    }
}

void TypedBoard::press(KeyIndex key, KeyActivity& activity) {
    clear(activity);
    scan_timing_ = {};
    const KeyAction& action = layout_->alphabet.action(key);
    if (result_.stopped_at) {
        return;
    }
    if (!action.contact) {
        run_for(cycles_in(action.wait), activity);
    } else if (action.contact == emu::reset_contact) {
        press_reset(activity);
    } else {
        hold(*action.contact, timing_.hold, activity);
        run_for(timing_.gap, activity);
        measure(activity, now_ - timing_.gap, false);
    }
    look();
}

void TypedBoard::press_reset(KeyActivity& activity) {
    const emu::ResetTiming& lag = layout_->profile->reset_timing;
    hold(emu::reset_contact, cycles_in(lag.press_delay + milliseconds(7)), activity);
    const emu::Cycle released = now_;
    // An emulated CPU leaves reset at once.
    const emu::Cycle deadline = released + cycles_in(drive::longest_start_up(*layout_->profile));
    while (now_ < deadline && !reader_.has_scanned_since(time_of(released))) {
        run_for(std::min(timing_.gap / 16 + 1, deadline - now_), activity);
    }
    run_for(cycles_in(reader_.persistence() / 2), activity);
    measure(activity, released, true);
}

void TypedBoard::hold(emu::Contact contact, emu::Cycle cycles, KeyActivity& activity) {
    board_.set_contacts(board_.now(), emu::contact_bit(contact));
    board_.set_contacts(std::max(now_ + cycles, board_.now() + 1), 0);
    run_for(cycles, activity);
    activity.first_after_release = activity.reads.size();
}

void TypedBoard::run_for(emu::Cycle cycles, KeyActivity& activity) {
    std::size_t next = activity.edges.size();
    now_ += cycles;
    board_.run_until(now_, activity.edges, activity.reads);
    for (; next < activity.edges.size(); ++next) {
        reader_.feed({time_of(activity.edges[next].cycle), activity.edges[next].lines});
    }
    reader_.feed({time_of(board_.now()), board_.lines()});
}

void TypedBoard::measure(const KeyActivity& activity, emu::Cycle released, bool with_scan) {
    scan_timing_ = {};
    DisplayState light = dark;
    emu::Cycle since = released;
    std::uint8_t first_digit = 0;
    for (const emu::Edge& edge : activity.edges) {
        const DisplayState next = decode_(edge.lines);
        if (edge.cycle <= released || next == light) {
            continue;
        }
        if (light != dark && edge.cycle - since >= shortest_digit_slot) {
            if (first_digit == 0) {
                first_digit = digits_of(light);
                scan_timing_.response = since - released;
                if (!with_scan) {
                    return;
                }
                scan_timing_.slot = edge.cycle - since;
            } else if (digits_of(light) == first_digit) {
                scan_timing_.frame = since - released - scan_timing_.response;
                return;
            }
        }
        light = next;
        since = edge.cycle;
    }
}

void TypedBoard::look() {
    result_.stopped_at = board_.undefined_opcode_address();
    result_.display = result_.stopped_at ? Display{} : reader_.read();
}

Time TypedBoard::time_of(emu::Cycle cycle) const {
    return from_seconds(static_cast<double>(cycle) / layout_->profile->clock_hz);
}

emu::Cycle TypedBoard::cycles_in(Time time) const {
    return static_cast<emu::Cycle>(to_seconds(time) * layout_->profile->clock_hz);
}

TypedBoard typed(const BoardLayout& layout, const Prom& prom, const Keys& keys,
                 const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed) {
    KeyActivity activity;
    TypedBoard board(layout, prom, activity, timing, power_on_seed);
    for (const KeyIndex key : keys) {
        board.press(key, activity);
    }
    return board;
}

}  // namespace kitrig::regress
