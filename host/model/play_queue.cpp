#include "host/model/play_queue.hpp"

#include <algorithm>
#include <stdexcept>

#include "host/base/units.hpp"
#include "hw/probe/pins.hpp"

namespace kitrig::inline model {
namespace {

static_assert(pins::drive_lines == emu::matrix_drive_lines &&
              pins::return_lines == emu::matrix_return_lines &&
              pins::reset_contact == emu::reset_contact &&
              pins::contact_count == emu::contact_count);

constexpr std::int64_t phases_per_tick = 256;
constexpr Tick play_reach = Tick{1} << 30;

std::int64_t to_phases(Time span) {
    return (span * phases_per_tick + probe_tick / 2) / probe_tick;
}

Time symbol_time(const ContactPattern& pattern, std::size_t index) {
    return pattern.start + static_cast<std::int64_t>(index) * pattern.symbol;
}

// A play that is late lengthens the last symbol of the one before. The fast link counts only
// closures, so a play ends with the contact open if it can.
std::size_t symbols_in_play(const ContactPattern& pattern, std::size_t first) {
    const std::size_t rest = pattern.closed.size() - first;
    if (rest <= protocol::most_symbols) {
        return rest;
    }
    for (std::size_t count = protocol::most_symbols; count > protocol::most_symbols / 2; --count) {
        if (!pattern.closed[first + count - 1]) {
            return count;
        }
    }
    return protocol::most_symbols;
}

}  // namespace

void check_pattern(const ContactPattern& pattern) {
    if (pattern.contact < 0 || pattern.contact >= emu::contact_count) {
        throw std::invalid_argument("the probe has no contact " + std::to_string(pattern.contact));
    }
    if (pattern.closed.size() > 1 && pattern.symbol < shortest_probe_symbol) {
        throw std::invalid_argument("the probe cannot play symbols shorter than " +
                                    duration_text(shortest_probe_symbol));
    }
}

void PlayQueue::add(const ContactPattern& pattern, bool follows_others) {
    check_pattern(pattern);
    const std::size_t size = pattern.closed.size();
    const bool is_slow = size == 1 || to_phases(pattern.symbol) > UINT16_MAX;
    for (std::size_t first = 0, count = 0; first < size; first += count) {
        count = is_slow ? 1 : symbols_in_play(pattern, first);
        const bool is_inner = first > 0 && first + 1 < size;
        if (is_slow && is_inner && pattern.closed[first] == pattern.closed[first - 1]) {
            continue;
        }
        add_play(pattern, first, count, follows_others || first > 0);
    }
}

// Each play is placed from the pattern's own start, so the rounding of `symbol` does not add up.
void PlayQueue::add_play(const ContactPattern& pattern, std::size_t first, std::size_t count,
                         bool keeps_spacing) {
    const Time start = std::max(symbol_time(pattern, first) - switching_time(0), Time{0});
    const std::int64_t position = to_phases(start) + phases_per_tick / 2;
    Entry entry{position / phases_per_tick, {}};
    entry.play.contact = static_cast<std::uint8_t>(pattern.contact);
    entry.play.keeps_spacing = keeps_spacing ? 1 : 0;
    entry.play.phase = static_cast<std::uint8_t>(position % phases_per_tick);
    entry.play.symbol = count > 1 ? static_cast<std::uint16_t>(to_phases(pattern.symbol)) : 0;
    entry.play.count = static_cast<std::uint8_t>(count);
    for (std::size_t index = 0; index < count; ++index) {
        if (pattern.closed[first + index]) {
            entry.play.closed[index / 8] |= 1U << (index % 8);
        }
    }
    plays_.push_back(entry);
    end_ = symbol_time(pattern, first + count - 1);
}

std::optional<protocol::Play> PlayQueue::take(Tick now) {
    if (plays_.empty() || plays_.front().tick > now + play_reach) {
        return std::nullopt;
    }
    protocol::Play play = plays_.front().play;
    play.tick = static_cast<std::uint32_t>(std::max(plays_.front().tick, now - play_reach));
    plays_.pop_front();
    return play;
}

}  // namespace kitrig::inline model
