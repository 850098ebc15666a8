#include "host/lockstep/lockstep.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/lockstep/commit.hpp"
#include "host/lockstep/divergence.hpp"
#include "host/lockstep/explain.hpp"
#include "host/lockstep/late_start.hpp"
#include "host/lockstep/step_log.hpp"

namespace kitrig::lockstep {
namespace {

// The reference catches up after this many samples or this long. They affect only the speed.
constexpr std::size_t samples_in_batch = 256;
constexpr double seconds_in_batch = 0.25;
// Once no contact has changed for this long, only the time counts: the emulator skips whole frames
// of a long batch.
constexpr double seconds_to_idle = 2;

// Even an exact record places an edge only to within a cycle or so.
constexpr double least_jitter = 1e-6;
// A record may end this soon after RESET without the board having shown that it started.
constexpr double start_up_time = 0.02;
// The clock is not called wrong until it is known well enough to name the right one.
constexpr double precise_clock_margin = 5e-4;
// A wrong crystal shows at the first slots. This much more of the scan is awaited to measure it,
constexpr double seconds_to_measure_clock = 0.06;
// if it is within this factor of the profile's.
constexpr double widest_clock_factor = 16;
// The first RESET is kept for that until the clock is measured, but for no longer than this.
constexpr double longest_acquisition = 3;

}  // namespace

class Lockstep::Comparison {
public:
    Comparison(Reference reference, Time jitter)
        : reference_(std::move(reference)),
          jitter_(std::max(to_seconds(jitter), least_jitter)),
          context_(to_seconds(DisplayReader(*reference_.profile).persistence())),
          observation_(reference_),
          steps_(*reference_.profile) {}

    void feed(const Sample& sample) {
        if (late_start_) {
            late_start_->feed(sample);
        }
        if (has_stopped()) {
            return;
        }
        if (!base_) {
            if (!holds_reset(sample.contacts)) {
                return;
            }
            base_.emplace(reference_, observation_, to_seconds(sample.time), jitter_);
            judged_until_ = to_seconds(sample.time);
        }
        observation_.add(sample);
        steps_.observe(sample);
        if (sample.contacts != contacts_) {
            contacts_ = sample.contacts;
            idle_from_ = observation_.end() + seconds_to_idle;
        }
        if ((++unjudged_samples_ >= samples_in_batch && observation_.end() < idle_from_) ||
            observation_.end() >= judged_until_ + seconds_in_batch) {
            catch_up();
        }
    }

    void catch_up() {
        if (!base_ || stop_ || unjudged_samples_ == 0) {
            return;
        }
        unjudged_samples_ = 0;
        judged_until_ = observation_.end();
        const Agreement agreement = explain(*base_, observation_, hypothesis_);
        if (agreement != Agreement::agrees) {
            stop_at_mismatch(agreement);
        } else if (const auto point = find_commit_point(*base_, observation_)) {
            if (has_moved_ || is_acquisition_over(*point)) {
                move_base(*point);
            }
            if (base_->clock().frequency_margin() < precise_clock_margin) {
                check_clock(*base_);
            }
        }
    }

    // The displays at a divergence are read from the frames that follow it.
    bool has_stopped() const {
        return stop_ &&
               observation_.end() >=
                   stop_->time + std::max(context_, has_moved_ ? 0 : seconds_to_measure_clock);
    }

    bool is_awaiting_start() const {
        if (!base_ || stop_) {
            return false;
        }
        ReferenceRun run = *base_;
        run.follow_to_end({observation_, hypothesis_});
        return run.is_awaiting_start() && !run.mismatch();
    }

    std::optional<Position> position() const {
        if (!base_ || stop_) {
            return std::nullopt;
        }
        ReferenceRun run = *base_;
        run.follow_to_end({observation_, hypothesis_});
        // A typed byte that was never shown counts as unknown, but holds the value that was typed.
        return Position{run.board(), run.time(), run.clock().hertz()};
    }

    Check finish() {
        Check check{"lockstep", Verdict::error};
        if (!base_) {
            check.detail =
                "RESET is never pressed, so the reference has no moment at which to join the "
                "board; record from before a press of RESET";
            return check;
        }
        catch_up();
        ReferenceRun last = run_to_end();
        if (!stop_) {
            check_clock(last);
        } else if (late_start_ && late_start_->lag()) {
            stop_->verdict = Verdict::error;
            stop_->cause = late_start_cause(*late_start_->lag(), *reference_.profile);
        } else if (auto run = run_with_other_clock(last)) {
            last = std::move(*run);
            check_clock(last);
        }
        if (stop_) {
            describe_stop(check);
        } else {
            conclude(check, last);
        }
        if (stop_ ? stop_->is_crash : last.unknown_code_address().has_value()) {
            check.crash = stop_ ? stop_->cause : unknowable_cause(last);
        }
        if (last.clock().frequency_margin() < clock_tolerance) {
            const double nominal = reference_.profile->clock_hz;
            check.measurements.push_back(
                {"clock",
                 last.clock().hertz(),
                 "Hz",
                 {nominal * (1 - clock_tolerance), nominal * (1 + clock_tolerance)}});
        }
        return check;
    }

private:
    struct Stop {
        Verdict verdict;
        double time;
        std::string cause;
        bool is_crash = false;
        bool is_of_clock = false;
    };

    long slots_in_a_frame() const { return std::ssize(reference_.profile->display.digit_lines); }

    bool is_clock_wrong(const ReferenceRun& run) const {
        const double factor = run.clock().hertz() / reference_.profile->clock_hz;
        return run.slots() > 0 &&
               std::abs(factor - 1) - factor * run.clock().frequency_margin() > clock_tolerance;
    }

    void check_clock(const ReferenceRun& run) {
        if (is_clock_wrong(run)) {
            stop_ = {Verdict::fail, base_->time(),
                     clock_cause(run.clock().hertz(), reference_.profile->clock_hz)};
            stop_->is_of_clock = true;
        }
    }

    bool is_acquisition_over(const CommitPoint& point) const {
        ReferenceRun run = base_.value();
        run.follow_to_point({observation_, hypothesis_}, point);
        return run.clock().frequency_margin() < clock_tolerance ||
               point.time > base_->time() + longest_acquisition;
    }

    // The run that follows the board furthest on a wrong clock, if that is a frame further.
    std::optional<ReferenceRun> run_with_other_clock(const ReferenceRun& failed) const {
        std::optional<ReferenceRun> best;
        const double step = 1 + ClockTracker::capture_range;
        const int steps =
            has_moved_ ? -1 : std::lround(std::log(widest_clock_factor) / std::log(step));
        for (int power = -steps; power <= steps; ++power) {
            ReferenceRun run = base_.value();
            run.expect_clock(reference_.profile->clock_hz * std::pow(step, power), jitter_);
            run.follow_to_end({observation_, hypothesis_});
            const long to_beat = best ? best->slots() : failed.slots() + slots_in_a_frame() - 1;
            if (run.slots() > to_beat && is_clock_wrong(run)) {
                best = std::move(run);
            }
        }
        return best;
    }

    void stop_at_mismatch(Agreement agreement) {
        ReferenceRun run = base_.value();
        run.follow_to_end({observation_, hypothesis_});
        if (run.clock().frequency_margin() < precise_clock_margin) {
            check_clock(run);
        }
        if (stop_) {
            return;
        }
        const double time = run.mismatch() ? run.mismatch()->time : observation_.end();
        if (reference_.faces_real_board && run.board().hangs_on_analog_input()) {
            stop_ = {Verdict::error, time,
                     "the board leaves the reference while it uses an ADC or a tape, which cannot "
                     "be predicted on a real board"};
            return;
        }
        if (agreement == Agreement::differs && run.is_awaiting_start() &&
            run.mismatch().value().observed == dark) {
            late_start_.emplace(*reference_.profile, time);
            for (const Sample& sample : observation_.samples()) {
                late_start_->feed(sample);
            }
        }
        stop_ = agreement == Agreement::differs
                    ? Stop{Verdict::fail, time, mismatch_cause(run, observation_)}
                    : Stop{Verdict::error, time, unknowable_cause(run), true};
    }

    void move_base(const CommitPoint& point) {
        const std::size_t logged = predicted_.size();
        if (!commit(base_.value(), observation_, point, hypothesis_, predicted_)) {
            return;
        }
        has_moved_ = true;
        for (std::size_t index = logged; index < predicted_.size(); ++index) {
            steps_.predict(predicted_[index]);
        }
        const double oldest = base_->time() - std::max(context_, base_->time_in_doubt());
        observation_.forget_before(oldest, base_->next_contact_change());
        const auto first_kept =
            std::find_if(predicted_.begin(), predicted_.end(),
                         [oldest](const Sample& line) { return to_seconds(line.time) > oldest; });
        if (first_kept != predicted_.begin()) {
            predicted_.erase(predicted_.begin(), first_kept - 1);
        }
    }

    ReferenceRun run_to_end() {
        ReferenceRun run = base_.value();
        std::vector<Sample> lines;
        run.follow_to_end({observation_, hypothesis_, nullptr, &lines, true});
        lines.push_back({from_seconds(observation_.end()), run.board().lines()});
        for (const Sample& line : lines) {
            steps_.predict(line);
        }
        return run;
    }

    void describe_stop(Check& check) const {
        Divergence& divergence = check.divergence.emplace(
            divergence_at(stop_.value().time, base_.value(), {observation_, hypothesis_},
                          predicted_, *reference_.labels));
        divergence.cause = stop_->cause;
        if (stop_->is_of_clock) {
            // No instruction is at fault, and the reference may not even have left reset.
            divergence.reference_pc = 0;
            divergence.reference_code.clear();
        }
        steps_.locate(divergence);
        check.verdict = stop_->verdict;
        check.detail = stop_->cause;
        check.steps = steps_.steps(divergence.time + from_seconds(jitter_));
        if (!check.steps.empty()) {
            check.steps.back().expected = divergence.expected;
            check.steps.back().observed = divergence.observed;
        }
    }

    void conclude(Check& check, const ReferenceRun& last) const {
        check.steps = steps_.steps(Time::max());
        if (last.judge_of(display_track).is_sampled_too_slowly()) {
            check.detail = fmt::format(
                "sampled too slowly: with edges known only to {:.0f} us, a wrong digit could pass "
                "for a ghost; record at 250 kHz or more",
                jitter_ * 1e6);
        } else if (last.is_awaiting_start() &&
                   observation_.end() > last.matched_until() + start_up_time) {
            check.detail = "no digit has been shown since the last RESET, so there is no lock";
        } else if (last.clock().frequency_margin() >= clock_tolerance ||
                   last.slots() < slots_in_a_frame()) {
            check.detail = "the record holds too little of the display's scan to judge";
        } else {
            check.verdict = Verdict::pass;
            check.detail = fmt::format("{} digit slots agree with the reference", last.slots());
        }
    }

    Reference reference_;
    double jitter_;
    double context_;  // how much is kept on either side of a divergence
    Observation observation_;
    StepLog steps_;

    std::optional<ReferenceRun> base_;  // nothing before it is reconsidered
    bool has_moved_ = false;
    Hypothesis hypothesis_;
    std::vector<Sample> predicted_;  // the reference's lines just before the base
    std::size_t unjudged_samples_ = 0;
    emu::Contacts contacts_ = 0;
    double idle_from_ = 0;
    double judged_until_ = 0;
    std::optional<Stop> stop_;
    std::optional<LateStart> late_start_;
};

Lockstep::Lockstep(const Reference& reference, Time jitter)
    : comparison_(std::make_unique<Comparison>(reference, jitter)) {}

Lockstep::Lockstep(const Lockstep& other)
    : comparison_(std::make_unique<Comparison>(*other.comparison_)) {}

Lockstep::~Lockstep() = default;

void Lockstep::feed(const Sample& sample) {
    comparison_->feed(sample);
}

void Lockstep::catch_up() {
    comparison_->catch_up();
}

bool Lockstep::has_stopped() const {
    return comparison_->has_stopped();
}

bool Lockstep::is_awaiting_start() const {
    return comparison_->is_awaiting_start();
}

std::optional<Position> Lockstep::position() const {
    return comparison_->position();
}

Check Lockstep::finish() {
    return comparison_->finish();
}

}  // namespace kitrig::lockstep
