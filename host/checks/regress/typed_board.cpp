#include "host/checks/regress/typed_board.hpp"

#include <algorithm>

#include "host/drive/start_watch.hpp"

namespace kitrig::regress {
namespace {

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
      board_({layout.profile, prom, {power_on_seed}}, BoardClock(layout.profile->clock_hz)),
      reader_(*layout.profile),
      unused_slots_(*layout.profile) {
    clear(activity);
    run_for(2 * timing_.gap, activity);
    look();
    if (!result_.stopped_at) {
        play(emu::reset_contact, activity);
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
    if (action.contact) {
        play(*action.contact, activity);
    } else {
        run_for(whole_cycles_in(action.wait), activity);
    }
    look();
}

void TypedBoard::play(emu::Contact contact, KeyActivity& activity) {
    const TimedPress press = schedule_press(contact, *layout_->profile, timing_);
    const emu::Cycle released = board_.queue_press(now_, press);
    run_for(released - now_, activity);
    activity.first_after_release = activity.reads.size();
    if (contact == emu::reset_contact) {
        await_scan(activity);
    } else {
        run_for(board_.cycles_in(press.gap), activity);
    }
    measure(activity, released, contact == emu::reset_contact);
}

// As drive::press_reset does, but an emulated CPU leaves reset at once.
void TypedBoard::await_scan(KeyActivity& activity) {
    const Time released = board_.clock.start_of(now_);
    const emu::Cycle deadline = now_ + whole_cycles_in(drive::longest_start_up(*layout_->profile));
    while (now_ < deadline && !reader_.has_scanned_since(released)) {
        run_for(std::min(timing_.gap / 16 + 1, deadline - now_), activity);
    }
    run_for(whole_cycles_in(reader_.longest_frame()), activity);
}

void TypedBoard::run_for(emu::Cycle cycles, KeyActivity& activity) {
    std::size_t next = activity.edges.size();
    now_ += cycles;
    board_.run_until(now_, activity.edges, activity.reads);
    for (; next < activity.edges.size(); ++next) {
        reader_.feed(
            {board_.clock.start_of(activity.edges[next].cycle), activity.edges[next].lines});
    }
    reader_.feed({board_.clock.start_of(board_.now()), board_.lines()});
}

void TypedBoard::measure(const KeyActivity& activity, emu::Cycle released, bool with_scan) {
    SlotStream slots = unused_slots_;
    std::optional<Slot> first;
    for (const emu::Edge& edge : activity.edges) {
        const auto slot = edge.cycle > released
                              ? slots.feed({board_.clock.start_of(edge.cycle), edge.lines})
                              : std::nullopt;
        if (!slot) {
            continue;
        }
        if (!first || slot->start == first->start) {
            first = slot;
            scan_timing_.response = board_.cycles_in(slot->start) - released;
            if (!with_scan) {
                return;
            }
            scan_timing_.slot = board_.cycles_in(slot->length());
        } else if (digits_of(slot->lines) == digits_of(first->lines)) {
            scan_timing_.frame = board_.cycles_in(slot->start - first->start);
            return;
        }
    }
}

void TypedBoard::look() {
    result_.stopped_at = board_.undefined_opcode_address();
    result_.display = result_.stopped_at ? Display{} : reader_.read();
}

// Rounded down: the cycles in files of accepted differences depend on it.
emu::Cycle TypedBoard::whole_cycles_in(Time span) const {
    return static_cast<emu::Cycle>(to_seconds(span) * board_.clock.hertz());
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
