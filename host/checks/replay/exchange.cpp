#include "host/checks/replay/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/lockstep/resolution.hpp"

namespace kitrig::replay {
namespace {

// In units: halfway between the closures of a 1 and a 0, and either side of a break's 6.
constexpr double shortest_zero = 2;
constexpr double shortest_break = 4.5;
constexpr double longest_break = 7.5;
// With the jitter and a contact that opens late, a closure this near a limit may fall either side.
constexpr double unclear_units = 0.6;
// A break and the 64 bits of a command, each closing and opening.
constexpr std::size_t changes_in_command = 130;
// Bounds the memory. The longest exchange, a write of 256 bytes, has under 5,000 events.
constexpr std::size_t most_events = 20'000;

// Each state of the contacts, and whether it came after a closure as long as a 0. The data of a
// write is left out.
std::vector<std::pair<emu::Contacts, bool>> presses_of(const Exchange& exchange, double unit) {
    std::vector<std::pair<emu::Contacts, bool>> presses;
    LinkEvent before;
    for (const LinkEvent& event : exchange) {
        if (event.kind == LinkEvent::Kind::contacts &&
            (presses.size() < changes_in_command || (event.contacts & ~data_bit) != 0)) {
            const bool was_long = event.time - before.time > shortest_zero * unit;
            presses.emplace_back(event.contacts, before.contacts == data_bit && was_long);
            before = event;
        }
    }
    return presses;
}

}  // namespace

LinkResolution::LinkResolution(const Reference& reference, Time jitter)
    : lines(emu::port_lines | reference.judged_aux_lines) {
    const keylink::LinkTiming timing(reference.profile->clock_hz);
    const lockstep::Resolution probe(reference.profile->clock_hz, to_seconds(jitter));
    unit = to_seconds(timing.unit);
    longest_spike = probe.longest_spike;
    steady = longest_spike + probe.length_error;
    sure = steady + probe.length_error + longest_spike;
    is_too_coarse = steady + probe.length_error > to_seconds(timing.nibble);
}

bool is_repeat(const Exchange& first, const Exchange& second, const LinkResolution& resolution) {
    return presses_of(first, resolution.unit) == presses_of(second, resolution.unit);
}

ExchangeReader::ExchangeReader(const LinkResolution& resolution, const Sample& start)
    : resolution_(resolution),
      now_(to_seconds(start.time)),
      level_{start.lines & resolution.lines, now_},
      contacts_(start.contacts),
      contacts_since_(now_) {}

std::optional<Exchange> ExchangeReader::feed(const Sample& sample) {
    now_ = to_seconds(sample.time);
    follow_lines(sample.lines & resolution_.lines);
    if (sample.contacts != contacts_) {
        const double closed_at = contacts_since_;
        const double units = (now_ - closed_at) / resolution_.unit;
        const bool ends_closure = contacts_ == data_bit && sample.contacts == 0;
        const bool ends_break = ends_closure && units > shortest_break && units < longest_break;
        for (const double limit : {shortest_zero, shortest_break}) {
            has_seen_unclear_closure_ |= ends_closure && std::abs(units - limit) < unclear_units;
        }
        events_.push_back({LinkEvent::Kind::contacts, now_, 0, sample.contacts});
        contacts_ = sample.contacts;
        contacts_since_ = now_;
        if (ends_break) {
            return take_until(closed_at);
        }
    }
    if (events_.size() >= most_events) {
        return take_until(events_[most_events / 2].time);
    }
    return std::nullopt;
}

void ExchangeReader::follow_lines(emu::Lines lines) {
    if (now_ - level_.start >= resolution_.steady && steady_ != level_.lines) {
        steady_ = level_.lines;
        events_.insert(std::ranges::upper_bound(events_, level_.start, {}, &LinkEvent::time),
                       {LinkEvent::Kind::level, level_.start, level_.lines});
    }
    if (lines == level_.lines) {
        return;
    }
    level_.end = now_;
    const bool may_be_spike = now_ - before_spike_.end <= resolution_.longest_spike;
    if (may_be_spike && lines == before_spike_.lines) {
        level_ = std::exchange(before_spike_, {});
        return;
    }
    if (!may_be_spike) {
        before_spike_ = level_;
    }
    level_ = {lines, now_};
}

Exchange ExchangeReader::take_until(double time) {
    const auto end = std::ranges::lower_bound(events_, time, {}, &LinkEvent::time);
    Exchange exchange(events_.begin(), end);
    events_.erase(events_.begin(), end);
    exchange.push_back({LinkEvent::Kind::end, time});
    return exchange;
}

}  // namespace kitrig::replay
