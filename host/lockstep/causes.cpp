#include <fmt/core.h>

#include "host/base/units.hpp"
#include "host/lockstep/divergence.hpp"

namespace kitrig::lockstep {
namespace {

// The clock is still being measured during this many slots.
constexpr long acquiring_slots = 3;

std::string segment_names(std::uint8_t segments) {
    std::string names;
    for (int segment = 0; segment < 7; ++segment) {
        if ((segments >> segment & 1) != 0) {
            names += fmt::format("{}{:c}", names.empty() ? "" : ", ", 'a' + segment);
        }
    }
    return fmt::format("segment{} {}", std::popcount(segments) > 1 ? "s" : "", names);
}

std::string digit_name(DisplayState state) {
    if (!std::has_single_bit(digits_of(state))) {
        return fmt::format("{} digits at once", std::popcount(digits_of(state)));
    }
    return fmt::format("digit {}", std::countr_zero(digits_of(state)) + 1);
}

std::string state_name(const Observation& observation, std::size_t track, TrackState state) {
    if (track != display_track) {
        return fmt::format("AUX{} {}", observation.line_of(track) - emu::first_aux_line,
                           state == line_high ? "high" : "low");
    }
    if (state == dark) {
        return "no digit";
    }
    return fmt::format("{} with segments {:02X}", digit_name(state), segments_of(state));
}

std::string wrong_segments_cause(const Mismatch& mismatch) {
    const std::uint8_t expected = segments_of(mismatch.expected);
    const std::uint8_t observed = segments_of(mismatch.observed);
    std::string cause = fmt::format(
        "{} shows {:02X} instead of {:02X}:", digit_name(mismatch.expected), observed, expected);
    if (const std::uint8_t unlit = expected & ~observed; unlit != 0) {
        cause += fmt::format(" {} dark", segment_names(unlit));
        cause += (observed & ~expected) != 0 ? ";" : "";
    }
    if (const std::uint8_t extra = observed & ~expected; extra != 0) {
        cause += fmt::format(" {} lit", segment_names(extra));
    }
    return cause;
}

// How long after the mismatch the observed track next changes, as part of a sentence.
std::string overrun_text(const Mismatch& mismatch, const Observation& observation) {
    const Track& track = observation.track(mismatch.track);
    if (!track.has(mismatch.change + 1)) {
        return "to the end of the record";
    }
    return fmt::format("for {:.0f} us", (track[mismatch.change + 1].time - mismatch.time) * 1e6);
}

}  // namespace

std::string mismatch_cause(const ReferenceRun& run, const Observation& observation) {
    const Mismatch& mismatch = run.mismatch().value();
    const std::string expected = state_name(observation, mismatch.track, mismatch.expected);
    const std::string observed = state_name(observation, mismatch.track, mismatch.observed);
    const char* const clock_hint = run.slots() > 0 && run.slots() <= acquiring_slots
                                       ? "; if the board has another crystal, give it with --clock"
                                       : "";
    switch (mismatch.kind) {
        case Mismatch::Kind::wrong_segments: return wrong_segments_cause(mismatch);
        case Mismatch::Kind::missing:
            if (run.is_awaiting_start() && mismatch.observed == dark) {
                return fmt::format(
                    "the display stays dark after RESET, for longer than the {} that the "
                    "profile's reset_timing allows",
                    duration_text(run.board().spec().reset_timing.release_delay));
            }
            return fmt::format("the reference shows {}, but the board shows {} {}", expected,
                               observed, overrun_text(mismatch, observation));
        case Mismatch::Kind::starts_early:
            return fmt::format("{} comes {:.0f} us early", expected,
                               (run.clock().time_at(mismatch.cycle) - mismatch.time) * 1e6);
        case Mismatch::Kind::ends_early:
            return fmt::format("{} ends too soon, giving way to {}{}", expected, observed,
                               clock_hint);
        case Mismatch::Kind::ends_late:
            return fmt::format("the reference ends {}, but the board goes on {}{}", expected,
                               overrun_text(mismatch, observation), clock_hint);
        case Mismatch::Kind::flickers: return fmt::format("{} is not steady", expected);
        default: return fmt::format("the board shows {} where the reference does not", observed);
    }
}

std::string unknowable_cause(const ReferenceRun& run) {
    if (const auto address = run.unknown_code_address()) {
        return fmt::format(
            "lost the lock: the program ran into memory that was never written, at {:04X}, so the "
            "reference cannot predict the board",
            *address);
    }
    if (const auto address = run.board().undefined_opcode_address()) {
        return fmt::format("the reference met an undefined opcode at {:04X}", *address);
    }
    return "lost the lock: what the board does next depends on memory or registers that were never "
           "written; write them first";
}

std::string late_start_cause(double lag, const emu::BoardSpec& profile) {
    return fmt::format(
        "the board starts {:.2f} s after RESET opens, and the profile allows {}; if that is how it "
        "was built, raise release_delay in the profile's reset_timing",
        lag, duration_text(profile.reset_timing.release_delay));
}

std::string clock_cause(double measured_hz, double nominal_hz) {
    const double error = measured_hz / nominal_hz - 1;
    return fmt::format(
        "the scan runs {:.1f} % {}, as on a clock of {:.4g} MHz instead of {:.4g} MHz; if the "
        "board has another crystal, pass --clock {:.4g}MHz; if not, check the oscillator and the "
        "PROM's delay loop",
        std::abs(error) * 100, error < 0 ? "slow" : "fast", measured_hz / 1e6, nominal_hz / 1e6,
        measured_hz / 1e6);
}

}  // namespace kitrig::lockstep
