#pragma once

#include <memory>
#include <optional>

#include "emu/board/board.hpp"
#include "host/model/reference.hpp"
#include "host/model/report.hpp"

namespace kitrig::lockstep {

// The reference as it was at `time` on the probe's clock, and the board's measured clock.
struct Position {
    emu::Board board;
    double time = 0;
    double hertz = 0;
};

// Judges a stream of samples against the reference, in bounded memory, from the first RESET on.
// docs/lockstep.md explains how.
class Lockstep {
public:
    // A board whose clock is further off than this fails.
    static constexpr double clock_tolerance = 0.02;

    // `jitter` bounds the error of the samples' times.
    Lockstep(const Reference& reference, Time jitter);
    Lockstep(const Lockstep& other);  // goes on from the same point, on its own
    Lockstep& operator=(const Lockstep&) = delete;
    ~Lockstep();

    void feed(const Sample& sample);

    // Judges all that has been fed; feed() alone lags by some frames.
    void catch_up();

    // True once further samples cannot change the result.
    bool has_stopped() const;

    // The board has shown no slot since RESET, and may still be within its time to start.
    bool is_awaiting_start() const;

    Check finish();

    // Where the reference stands at the end of all that has been judged, unless the board left it.
    std::optional<Position> position() const;

private:
    class Comparison;
    std::unique_ptr<Comparison> comparison_;
};

}  // namespace kitrig::lockstep
