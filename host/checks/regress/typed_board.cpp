#include "host/checks/regress/typed_board.hpp"

#include <algorithm>

#include "host/drive/start_watch.hpp"

namespace kitrig::regress {
namespace {

using std::chrono::milliseconds;

constexpr emu::Cycle shortest_digit_slot = 64;

void clear(KeyTrace& trace) {
    trace.reads.clear();
    trace.edges.clear();
    trace.first_after_release = 0;
}

}  // namespace

TypedBoard::TypedBoard(const Terrain& terrain, const Prom& prom, KeyTrace& trace,
                       const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed)
    : terrain_(&terrain),
      timing_(timing),
      board_(terrain.profile, prom, {power_on_seed}),
      reader_(*terrain.profile),
      decode_(terrain.profile->display) {
    clear(trace);
    run_for(2 * timing_.gap, trace);
    look();
    if (!sight_.stopped_at) {
        press_reset(trace);
        look();
    }
}

void TypedBoard::press(Stroke stroke, KeyTrace& trace) {
    clear(trace);
    pace_ = {};
    const KeyAction& action = terrain_->alphabet.action(stroke);
    if (sight_.stopped_at) {
        return;
    }
    if (!action.contact) {
        run_for(cycles_in(action.wait), trace);
    } else if (action.contact == emu::reset_contact) {
        press_reset(trace);
    } else {
        hold(*action.contact, timing_.hold, trace);
        run_for(timing_.gap, trace);
        measure(trace, now_ - timing_.gap, false);
    }
    look();
}

void TypedBoard::press_reset(KeyTrace& trace) {
    const emu::ResetTiming& lag = terrain_->profile->reset_timing;
    hold(emu::reset_contact, cycles_in(lag.press_delay + milliseconds(7)), trace);
    const emu::Cycle released = now_;
    // An emulated CPU leaves reset at once.
    const emu::Cycle deadline = released + cycles_in(drive::longest_start_up(*terrain_->profile));
    while (now_ < deadline && !reader_.has_scanned_since(time_of(released))) {
        run_for(std::min(timing_.gap / 16 + 1, deadline - now_), trace);
    }
    run_for(cycles_in(reader_.persistence() / 2), trace);
    measure(trace, released, true);
}

void TypedBoard::hold(emu::Contact contact, emu::Cycle cycles, KeyTrace& trace) {
    board_.set_contacts(board_.now(), emu::contact_bit(contact));
    board_.set_contacts(std::max(now_ + cycles, board_.now() + 1), 0);
    run_for(cycles, trace);
    trace.first_after_release = trace.reads.size();
}

void TypedBoard::run_for(emu::Cycle cycles, KeyTrace& trace) {
    std::size_t next = trace.edges.size();
    now_ += cycles;
    board_.run_until(now_, trace.edges, trace.reads);
    for (; next < trace.edges.size(); ++next) {
        reader_.feed({time_of(trace.edges[next].cycle), trace.edges[next].lines});
    }
    reader_.feed({time_of(board_.now()), board_.lines()});
}

void TypedBoard::measure(const KeyTrace& trace, emu::Cycle released, bool with_scan) {
    pace_ = {};
    DisplayState light = dark;
    emu::Cycle since = released;
    std::uint8_t first_digit = 0;
    for (const emu::Edge& edge : trace.edges) {
        const DisplayState next = decode_(edge.lines);
        if (edge.cycle <= released || next == light) {
            continue;
        }
        if (light != dark && edge.cycle - since >= shortest_digit_slot) {
            if (first_digit == 0) {
                first_digit = digits_of(light);
                pace_.response = since - released;
                if (!with_scan) {
                    return;
                }
                pace_.slot = edge.cycle - since;
            } else if (digits_of(light) == first_digit) {
                pace_.frame = since - released - pace_.response;
                return;
            }
        }
        light = next;
        since = edge.cycle;
    }
}

void TypedBoard::look() {
    sight_.stopped_at = board_.undefined_opcode_address();
    sight_.display = sight_.stopped_at ? Display{} : reader_.read();
}

Time TypedBoard::time_of(emu::Cycle cycle) const {
    return from_seconds(static_cast<double>(cycle) / terrain_->profile->clock_hz);
}

emu::Cycle TypedBoard::cycles_in(Time time) const {
    return static_cast<emu::Cycle>(to_seconds(time) * terrain_->profile->clock_hz);
}

TypedBoard typed(const Terrain& terrain, const Prom& prom, const Keys& keys,
                 const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed) {
    KeyTrace trace;
    TypedBoard board(terrain, prom, trace, timing, power_on_seed);
    for (const Stroke stroke : keys) {
        board.press(stroke, trace);
    }
    return board;
}

}  // namespace kitrig::regress
