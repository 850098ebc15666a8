#pragma once

#include <cstdlib>

#include "host/lockstep/observation.hpp"

namespace kitrig::lockstep {

// Where a hypothesis stopped explaining what the probe saw.
struct Mismatch {
    enum class Kind {
        wrong_segments,  // the right digit at the right time
        missing,
        unexpected,
        starts_early,
        ends_early,
        ends_late,
        flickers,
        undefined_opcode,
    };

    Kind kind = Kind::missing;
    std::size_t track = display_track;
    std::size_t change = 0;  // index in the observed track
    double time = 0;
    emu::Cycle cycle = 0;
    TrackState expected = dark;
    TrackState observed = dark;

    // Whether two hypotheses made the same prediction here.
    bool is_like(const Mismatch& other) const {
        const bool is_due_then =
            kind == Kind::wrong_segments || kind == Kind::unexpected || cycle == other.cycle;
        return kind == other.kind && track == other.track && expected == other.expected &&
               is_due_then;
    }

    bool is_near(const Mismatch& other, emu::Cycle cycles) const {
        return kind == other.kind && expected == other.expected &&
               std::abs(cycle - other.cycle) < cycles;
    }
};

}  // namespace kitrig::lockstep
