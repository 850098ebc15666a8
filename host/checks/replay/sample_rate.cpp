#include "host/checks/replay/sample_rate.hpp"

#include <fmt/core.h>

#include "host/base/units.hpp"
#include "host/lockstep/lockstep.hpp"
#include "host/lockstep/observation.hpp"

namespace kitrig::replay {
namespace {

// What the probe gives, and an analyser at 250 kHz.
constexpr Time fine_jitter = std::chrono::microseconds(4);
// A PROM's start-up, and many frames after it.
constexpr Time watched_time = std::chrono::milliseconds(400);

// The reference's own lines from a press of RESET on.
std::vector<Sample> flawless_scan(const Reference& reference) {
    const Profile& profile = *reference.profile;
    emu::Board board(reference.profile, reference.rom, {.skip_loops = reference.skip_loops});
    const Time opened = 2 * profile.reset_timing.press_delay + std::chrono::milliseconds(1);
    std::vector<Sample> samples{{Time{0}, board.lines(), emu::contact_bit(emu::reset_contact)},
                                {opened, board.lines()}};
    std::vector<emu::Edge> edges;
    board.run_until(static_cast<emu::Cycle>(to_seconds(watched_time) * profile.clock_hz), edges);
    for (const emu::Edge& edge : edges) {
        samples.push_back(
            {opened + from_seconds(static_cast<double>(edge.cycle) / profile.clock_hz),
             edge.lines});
    }
    return samples;
}

bool passes_with(Time jitter, const std::vector<Sample>& samples, const Reference& reference) {
    lockstep::Lockstep lockstep(reference, jitter);
    for (const Sample& sample : samples) {
        lockstep.feed(sample);
    }
    return lockstep.finish().verdict == Verdict::pass;
}

}  // namespace

std::optional<std::string> slow_sampling_cause(const Reference& reference, Time jitter) {
    if (jitter <= fine_jitter) {
        return std::nullopt;
    }
    const std::vector<Sample> samples = flawless_scan(reference);
    if (passes_with(jitter, samples, reference) || !passes_with(fine_jitter, samples, reference)) {
        return std::nullopt;
    }
    return fmt::format(
        "sampled too slowly: with edges known only to {}, not even a healthy board's scan can be "
        "followed; record at 250 kHz or more",
        duration_text(jitter));
}

}  // namespace kitrig::replay
