#include <fmt/core.h>

#include <functional>

#include "host/drive/typist.hpp"
#include "host/sim/model_probe.hpp"
#include "host/sim/timed_board.hpp"
#include "tests/support/last_frame.hpp"
#include "tests/tools/benchmark/figures.hpp"

namespace kitrig::benchmark {
namespace {

constexpr int scan_phases = 200;
constexpr emu::Cycle phase_step = 67;

Display display_after(const Reference& reference, const std::vector<KeyAction>& keys,
                      emu::Cycle first_press, emu::Cycle hold, emu::Cycle gap) {
    const Profile& profile = *reference.profile;
    sim::TimedBoard board({reference.profile, reference.rom}, BoardClock(profile.clock_hz));
    emu::Cycle cycle = first_press;
    for (const KeyAction& key : keys) {
        cycle =
            board.queue_press(cycle, schedule_press(key.contact.value(), profile, {hold, gap})) +
            gap;
    }
    std::vector<emu::Edge> edges;
    board.run_until(cycle + 2 * profile.key_timing.gap, edges);
    return test::last_frame(board, edges, 30'000);
}

// Whether keys in each corner of the matrix are all entered, at every phase of the scan.
bool is_accepted(const Reference& reference, emu::Cycle hold, emu::Cycle gap) {
    const KeyTiming& safe = reference.profile->key_timing;
    for (const char* text : {"CC0F", "33D7"}) {
        const std::vector<KeyAction> keys = parse_keys(text, *reference.profile);
        const Display right = display_after(reference, keys, safe.gap, safe.hold, safe.gap);
        for (int phase = 0; phase < scan_phases; ++phase) {
            if (display_after(reference, keys, safe.gap + phase * phase_step, hold, gap) != right) {
                return false;
            }
        }
    }
    return true;
}

emu::Cycle least(emu::Cycle enough, const std::function<bool(emu::Cycle)>& suffices) {
    for (emu::Cycle too_little = 0; enough - too_little > 8;) {
        const emu::Cycle middle = (enough + too_little) / 2;
        (suffices(middle) ? enough : too_little) = middle;
    }
    return enough;
}

double cycles_a_press(const Reference& reference, const KeyTiming& timing) {
    constexpr int presses = 200;
    sim::ModelProbe probe({reference.profile, reference.rom});
    drive::Session session(probe, reference);
    drive::press_reset(session);
    const Time start = session.now();
    drive::type_keys(session, parse_keys(std::string(presses, '5'), *reference.profile), timing);
    return to_seconds(session.now() - start) * reference.profile->clock_hz / presses;
}

}  // namespace

void print_key_rate(const Reference& reference) {
    const KeyTiming& timing = reference.profile->key_timing;
    const emu::Cycle hold = least(
        timing.hold, [&](emu::Cycle tried) { return is_accepted(reference, tried, timing.gap); });
    const emu::Cycle gap = least(
        timing.gap, [&](emu::Cycle tried) { return is_accepted(reference, timing.hold, tried); });
    fmt::print("least_press {}\n", hold + gap);
    fmt::print("read_press {:.0f}\n", cycles_a_press(reference, timing));
    fmt::print("unread_press {:.0f}\n",
               cycles_a_press(reference, {timing.hold, timing.unread_gap}));
}

}  // namespace kitrig::benchmark
