#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "emu/board/board.hpp"
#include "host/lockstep/hypothesis.hpp"
#include "host/lockstep/track_judge.hpp"

namespace kitrig::lockstep {

// The inputs of one run of the reference, and what it is asked to record.
struct RunInputs {
    const Observation& observation;
    const Hypothesis& hypothesis;
    std::vector<Choice>* choices = nullptr;
    std::vector<Sample>* predicted = nullptr;
    bool runs_past_mismatch = false;
    std::vector<double>* possible_ends = nullptr;
    double known_code_until = -HUGE_VAL;  // a run that meets unknown code by then stops there
};

// A moment at which the states of runs with different hypotheses can be compared.
struct CommitPoint {
    double time = 0;
    // In a slot, the runs stop this long after its start, and so at the same instruction.
    std::optional<emu::Cycle> cycles_into_slot;
};

// The reference, its place in the observation and its view of the board's clock. It is a value, and
// it moves in strides that depend on nothing but the hypothesis, so any run can be taken up again
// from a copy with another hypothesis.
class ReferenceRun {
public:
    // Starts with RESET closing at `time`.
    ReferenceRun(const Reference& reference, const Observation& observation, double time,
                 double jitter);

    // For a copy that has not yet moved: takes the board's clock to be near `hertz`.
    void expect_clock(double hertz, double jitter);

    // Each stops early at a mismatch or at the end of the observation.
    void follow_strides(const RunInputs& inputs, long strides);
    void follow_until(const RunInputs& inputs, double time);
    void follow_to_end(const RunInputs& inputs) { follow_until(inputs, inputs.observation.end()); }
    bool follow_to_point(const RunInputs& inputs, const CommitPoint& point);

    // Takes whatever differs in `other`, which fits the observation as well, to be unknown.
    // Returns whether anything was known until now.
    bool forget_differences(const ReferenceRun& other);
    // Makes this the start of further runs.
    void rebase();

    const std::optional<Mismatch>& mismatch() const { return mismatch_; }
    double matched_until() const;
    // The reference has executed bytes that it does not know, so its predictions are worthless.
    std::optional<std::uint16_t> unknown_code_address() const { return unknown_code_address_; }
    // When the program left all that the reference can predict, if the board agreed until then.
    std::optional<double> runaway_time() const;
    bool has_met_unknown_code_by(double time) const;
    long resets() const { return resets_; }
    bool is_awaiting_start() const { return !in_reset() && judges_[0].is_awaiting_start(); }
    long slots() const { return judges_[display_track].slots(); }
    const TrackJudge& judge_of(std::size_t track) const { return judges_[track]; }
    std::size_t next_contact_change() const { return next_contact_change_; }
    double time() const { return clock_.time_at(board_.now()); }
    // The judges have not finished with this much of the observation before time().
    double time_in_doubt() const { return 2 * clock_.tolerance_at(board_.now()); }
    const ClockTracker& clock() const { return clock_; }
    const emu::Board& board() const { return board_; }

private:
    class Oracle;

    void stride(Oracle& oracle, double until);
    emu::Cycle last_cycle_before(double time) const;
    void choose_registers(Oracle& oracle);
    void change_contacts(Oracle& oracle, const ContactChange& change);
    void place_contact_change(Oracle& oracle, const Unknown& unknown, double time, bool opens);
    void leave_reset(Oracle& oracle, std::size_t release);
    double earliest_start(double first_activity) const;
    void run_until(Oracle& oracle, emu::Cycle cycle);
    bool judge(MatchContext& context, const std::vector<emu::Edge>& edges);
    MatchContext context_for(const RunInputs& inputs);
    std::uint8_t unknown_bits_at(std::size_t offset) const;
    bool forget_bits(std::size_t offset, std::uint8_t bits);
    bool in_reset() const { return holds_reset(contacts_); }

    emu::Board board_;
    ClockTracker clock_;
    Resolution resolution_;
    std::vector<TrackJudge> judges_;
    bool aux_joined_ = false;

    emu::Contacts contacts_ = 0;
    emu::Cycle contacts_cycle_ = 0;
    std::size_t next_contact_change_ = 0;
    std::size_t floating_reads_ = 0;  // since the last contact change
    int summed_error_ = 0;            // see Choice
    long slots_at_last_change_ = 0;
    long resets_ = 0;

    std::map<std::size_t, std::uint8_t> unknown_nibbles_;  // of RAM bytes that are half known
    emu::RegisterBytes unknown_register_bits_{};
    bool has_chosen_registers_ = false;
    std::optional<std::uint16_t> unknown_code_address_;
    emu::Cycle unknown_code_cycle_ = 0;

    long strides_ = 0;
    bool stride_was_cut_short_ = false;
    emu::Cycle stride_cycles_ = 0;
    bool stopped_ = false;
    std::optional<Mismatch> mismatch_;
};

// Keeps in `hypothesis` that the board may have run away, if `run` has.
void note_runaway(const ReferenceRun& run, Hypothesis& hypothesis);

}  // namespace kitrig::lockstep
