#pragma once

#include "host/diagnosis/record.hpp"
#include "host/model/reference.hpp"
#include "host/sim/timed_board.hpp"

namespace kitrig::diagnosis {

// A board, healthy or not, that gets a record's contacts and is held against its lines. Unlike
// lockstep it revises no guess, and it goes on after a mismatch. It is a value.
class CandidateReplay {
public:
    // The record must outlive it. With `takes_any_clock` it follows a clock beyond the tolerance.
    CandidateReplay(const Record& record, const Reference& reference,
                    const emu::BoardOptions& options, bool takes_any_clock = false);

    void inject(const emu::Fault& fault) { board_.inject({&fault, 1}); }
    // From now on only the rough timing of the digit lines counts, whatever the digits show.
    void compare_only_scan();

    std::size_t next_interval() const { return next_interval_; }
    // Gives the misfit: 0 if the lines agree, and 1 more each time that their difference doubles.
    double run_next_interval();

    // The observed clock over the nominal one, if this board is the true one.
    double clock_factor() const { return board_.clock.hertz() / board_.spec().clock_hz; }

private:
    void start_from_reset(const KeyInterval& interval);
    double misfit_of(const std::vector<LineState>& predicted, double from, double until) const;
    double lag_behind(const std::vector<LineState>& predicted) const;

    const Record* record_;
    sim::TimedBoard board_;
    emu::Lines compared_ = emu::port_lines;
    double slack_cycles_ = 0;
    bool takes_any_clock_;
    bool has_measured_clock_ = false;
    std::size_t next_interval_ = 0;
};

}  // namespace kitrig::diagnosis
