#include "host/checks/doctor/key_response.hpp"

#include <algorithm>
#include <bit>

#include "host/drive/start_watch.hpp"
#include "host/drive/typist.hpp"
#include "host/model/slots.hpp"

namespace kitrig::doctor {
namespace {

constexpr Time longest_skew = std::chrono::microseconds(9);  // one tick of the probe
// From the profile's press_delay until the lines must stand still.
constexpr Time slack = std::chrono::milliseconds(5);
constexpr Time longest_reset_lag = std::chrono::seconds(10);  // that any profile can allow

// The states of the sensed lines between two moments, with the first and last cut short and
// without spikes.
std::vector<Level> levels_between(const std::vector<Sample>& samples, Time from, Time to) {
    std::vector<Level> levels;
    for (std::size_t next = 1; next < samples.size(); ++next) {
        const Time start = std::max(samples[next - 1].time, from);
        if (const Time end = std::min(samples[next].time, to); end > start) {
            add_level(levels, {samples[next - 1].lines & emu::port_lines, start}, longest_skew);
            levels.back().end = end;
        }
    }
    return levels;
}

// As raw lines, since wrong wires would be decoded wrongly.
std::vector<emu::Lines> slots_of(const std::vector<Level>& levels, std::size_t digits) {
    const Time shortest = shortest_scan_slot(levels);
    std::vector<emu::Lines> slots;
    for (const Level& level : levels) {
        if (level.length() > shortest) {
            slots.push_back(level.lines);
        }
    }
    return slots.size() < 2 * digits ? std::vector<emu::Lines>{} : slots;
}

// Edges that come together may straddle a tick, and show a state that the board never had.
bool may_be_skew(emu::Lines before, const Level& level, emu::Lines after) {
    return level.length() < longest_skew && ((level.lines ^ before) & ~(before ^ after)) == 0;
}

void note_steps(const std::vector<Level>& levels, KeyResponse& response) {
    std::size_t before = 0;
    for (std::size_t now = 0; now < levels.size(); ++now) {
        response.seen_high |= levels[now].lines;
        if (now + 1 < levels.size() &&
            !may_be_skew(levels[before].lines, levels[now], levels[now + 1].lines)) {
            response.steps.emplace(levels[before].lines, levels[now].lines);
            before = now;
        }
    }
}

// Waits until the CPU has left reset and the PROM has had time to start. Gives the time from the
// release, which is now, to the first change of the lines.
std::optional<Time> await_start_up(drive::Session& session, Time gap) {
    const drive::StartUp start = drive::watch_start(session, longest_reset_lag + gap);
    // The deadline holds one gap of the profile's, and `gap` is two.
    session.wait_until(start.deadline + gap / 2);
    return start.started ? std::optional(*start.started - start.released) : std::nullopt;
}

}  // namespace

KeyObserver::KeyObserver(Probe& probe, const Reference& reference)
    : session_(probe, reference,
               {.on_sample = [this](const Sample& sample) { samples_.push_back(sample); }}) {}

KeyResponse KeyObserver::observe(std::optional<emu::Contact> key) {
    const Profile& profile = session_.profile();
    const KeyTiming slow{2 * profile.key_timing.hold, 2 * profile.key_timing.gap};
    const Time gap = session_.duration_of(slow.gap);
    const std::size_t digits = profile.display.digit_lines.size();

    KeyResponse response;
    samples_.clear();
    TimedPress reset_press = schedule_press(emu::reset_contact, profile, slow);
    // Whether the lines stand still is watched only without a key.
    reset_press.hold += key ? Time{0} : gap / 2;
    const drive::PressTimes reset = drive::play_press(session_, reset_press);
    response.start_delay = await_start_up(session_, gap);
    const Time still_from = reset.closed + profile.reset_timing.press_delay + slack;
    response.reset_stills_lines =
        levels_between(samples_, still_from, reset.opened).size() < digits;

    Time from = session_.now();
    Time settled = from;
    if (key) {
        const auto press = drive::play_press(session_, schedule_press(*key, profile, slow));
        from = press.closed;
        settled = press.opened + gap;
    }
    const Time end = settled + gap * 3 / 4;
    session_.wait_until(end);
    response.slots = slots_of(levels_between(samples_, settled, end), digits);
    note_steps(levels_between(samples_, from, end), response);
    return response;
}

int frame_distance(const std::vector<emu::Lines>& observed, const std::vector<emu::Lines>& expected,
                   std::size_t digits, emu::Lines mask) {
    int fewest = static_cast<int>(digits) * std::popcount(mask);
    if (observed.empty() || expected.empty()) {
        return observed.empty() && expected.empty() ? 0 : fewest;
    }
    for (std::size_t first = 0; first < digits; ++first) {
        int bits = 0;
        for (std::size_t slot = 0; slot < digits; ++slot) {
            bits += std::popcount((observed[slot] ^ expected[first + slot]) & mask);
        }
        fewest = std::min(fewest, bits);
    }
    return fewest;
}

emu::Lines display_lines(const Profile& profile) {
    emu::Lines lines = 0;
    for (const int line : profile.display.segment_lines) {
        lines |= emu::Lines{1} << line;
    }
    for (const int line : profile.display.digit_lines) {
        lines |= emu::Lines{1} << line;
    }
    return lines;
}

}  // namespace kitrig::doctor
