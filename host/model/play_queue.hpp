#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "host/model/probe.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::inline model {

// A count of the probe's ticks that does not wrap.
using Tick = std::int64_t;
constexpr Time probe_tick{protocol::tick_nanoseconds};
constexpr Time shortest_probe_symbol = protocol::shortest_symbol_ticks * probe_tick;

constexpr Time switching_time(Tick tick) {
    return tick * probe_tick + Time(protocol::switch_delay_nanoseconds);
}

// How many ticks after the start of its play a symbol falls.
constexpr Tick symbol_ticks(const protocol::Play& play, int symbol) {
    return (play.phase + symbol * play.symbol) / 256;
}

constexpr bool is_closed(const protocol::Play& play, int symbol) {
    return ((play.closed[symbol / 8] >> (symbol % 8)) & 1) != 0;
}

// Throws std::invalid_argument for what no probe can play.
void check_pattern(const ContactPattern& pattern);

// Contact changes, cut into the protocol's plays, that have not yet gone to the probe.
class PlayQueue {
public:
    // `follows_others` says that earlier changes are still outstanding, so that these must keep
    // their distance from them. Checks the pattern.
    void add(const ContactPattern& pattern, bool follows_others);

    bool empty() const { return plays_.empty(); }

    // When the last change is due.
    Time end() const { return end_; }

    // The next play, unless it is so far from `now` that its 32-bit tick could be misread.
    std::optional<protocol::Play> take(Tick now);

private:
    struct Entry {
        Tick tick;
        protocol::Play play;
    };

    void add_play(const ContactPattern& pattern, std::size_t first, std::size_t count,
                  bool keeps_spacing);

    std::deque<Entry> plays_;
    Time end_{0};
};

}  // namespace kitrig::inline model
