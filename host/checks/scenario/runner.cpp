#include "host/checks/scenario/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/checks/scenario/context.hpp"
#include "host/drive/typist.hpp"

namespace kitrig::scenario {
namespace {

drive::SessionHooks feeding(AuxHistory& history, drive::SessionHooks hooks) {
    hooks.on_sample = [&history, pass_on = hooks.on_sample](const Sample& sample) {
        history.feed(sample);
        if (pass_on) {
            pass_on(sample);
        }
    };
    return hooks;
}

// Cuts a scenario into comparisons, with the steps that cannot be compared between them, and makes
// one verdict of it all.
class ScenarioSequencer {
public:
    explicit ScenarioSequencer(ScenarioContext& context)
        : context_(context),
          scenario_(context.scenario),
          session_(context.session),
          check_{scenario_.name} {}

    Check run() {
        try {
            open_contacts();
            // Even before a load, so that a board that is plainly broken fails as such.
            compare();
            while (check_.verdict == Verdict::pass && next_ < scenario_.sequence.size()) {
                if (next_kind() == ScenarioStep::Kind::outside_lockstep) {
                    perform_next();
                } else {
                    compare();
                }
            }
        } catch (const StepFailure& failure) {
            blame_board(placed(failure.what()));
        } catch (const LoadTrouble& trouble) {
            conclude(Verdict::error, placed(trouble.what()));
            look_for_board_fault();
        } catch (const RigError& error) {
            conclude(Verdict::error, placed(error.what()));
        }
        if (check_.verdict == Verdict::pass) {
            check_.detail = "every step passed, in lockstep";
        }
        check_.measurements.insert(check_.measurements.end(), context_.measurements.begin(),
                                   context_.measurements.end());
        check_.facts = context_.facts;
        return check_;
    }

private:
    // An earlier scenario may have left a switch closed, or have ended with a key down.
    void open_contacts() {
        session_.wait_until(session_.probe().earliest_start());
        session_.await_contacts();
        drive::set_switches(session_, ~(emu::contact_bit(emu::first_spare_contact) - 1), 0);
    }

    ScenarioStep::Kind next_kind() const {
        return next_ < scenario_.sequence.size()
                   ? scenario_.steps[scenario_.sequence[next_].step].kind
                   : ScenarioStep::Kind::outside_lockstep;
    }

    std::string place_of(std::size_t index) const {
        const Scenario::ExpandedStep& expanded = scenario_.sequence.at(index);
        const std::string& place = scenario_.steps[expanded.step].place;
        return expanded.round == 0 ? place : fmt::format("{}, round {}", place, expanded.round);
    }

    std::string placed(const std::string& cause) const {
        return context_.place.empty() ? cause : context_.place + ": " + cause;
    }

    void perform_next() {
        session_.show_progress(scenario_.name, static_cast<double>(next_) /
                                                   static_cast<double>(scenario_.sequence.size()));
        context_.place = place_of(next_);
        starts_.push_back(session_.now());
        scenario_.steps[scenario_.sequence[next_++].step].perform(context_);
    }

    void compare() {
        std::optional<std::string> failure;
        Check compared = session_.compare(scenario_.name, [&] {
            context_.watch_from_now();
            if (next_kind() != ScenarioStep::Kind::begins_with_reset) {
                drive::press_reset(session_);
            }
            try {
                while (next_kind() != ScenarioStep::Kind::outside_lockstep &&
                       !session_.comparison_has_stopped()) {
                    perform_next();
                }
            } catch (const StepFailure& unmet) {
                failure = placed(unmet.what());
            }
            // If the board is the cause, the comparison needs a few more frames to say so.
            session_.wait_until(session_.now() + session_.display().persistence());
        });
        // The program may have changed what was loaded.
        session_.set_known_ram({});
        take_records(compared);
        judge(compared, failure);
    }

    void look_for_board_fault() {
        const Profile& profile = session_.profile();
        Check compared = session_.compare(scenario_.name, [&] {
            drive::type_keys(session_, parse_keys(profile.exercise_keys(), profile),
                             profile.key_timing);
        });
        if (compared.verdict == Verdict::fail) {
            take_records(compared);
            blame_board(
                placed("nothing could be loaded, and in the board's exercises " + compared.detail));
        }
    }

    void take_records(Check& compared) {
        std::vector<Step>& expectations = context_.expectations;
        if (compared.divergence) {
            // Whatever was expected after it was not looked at.
            const Time time = compared.divergence->time;
            std::erase_if(expectations, [time](const Step& step) { return step.start >= time; });
            compared.divergence->step += check_.steps.size() + expectations.size();
            const auto begun = std::upper_bound(starts_.begin(), starts_.end(), time);
            context_.place = begun == starts_.begin() ? "" : place_of(begun - starts_.begin() - 1);
        }
        std::ranges::merge(compared.steps, expectations, std::back_inserter(check_.steps), {},
                           &Step::start, &Step::start);
        expectations.clear();
        if (!compared.measurements.empty()) {
            check_.measurements = compared.measurements;
        }
        check_.divergence = compared.divergence;
    }

    void judge(const Check& compared, const std::optional<std::string>& failure) {
        const bool is_lost = compared.verdict == Verdict::error;
        if (compared.verdict == Verdict::fail) {
            blame_board(placed(compared.detail));
        } else if (compared.crash && scenario_.judges_program) {
            conclude(Verdict::fail, placed(*compared.crash));
            check_.divergence.reset();
        } else if (is_lost || (compared.crash && failure)) {
            conclude(Verdict::error, placed(is_lost ? compared.detail : *compared.crash));
        } else if (failure) {
            conclude(Verdict::fail, *failure);
        }
    }

    void blame_board(const std::string& cause) {
        if (scenario_.judges_program) {
            conclude(Verdict::error,
                     "the board is at fault, so the program is not judged: " + cause);
        } else {
            conclude(Verdict::fail, cause);
        }
    }

    void conclude(Verdict verdict, std::string detail) {
        check_.verdict = verdict;
        check_.detail = std::move(detail);
    }

    ScenarioContext& context_;
    const Scenario& scenario_;
    drive::Session& session_;
    Check check_;
    std::size_t next_ = 0;
    std::vector<Time> starts_;  // of each expanded step so far
};

}  // namespace

ScenarioRunner::ScenarioRunner(Probe& probe, const Reference& reference, drive::SessionHooks hooks,
                               Operator* person)
    : session_(probe, reference, feeding(history_, std::move(hooks))), person_(person) {}

Check ScenarioRunner::run(const Scenario& scenario) {
    ScenarioContext context(scenario, session_, history_, person_);
    return ScenarioSequencer(context).run();
}

bool ScenarioRunner::has_lost_probe() {
    try {
        session_.wait_until(session_.probe().earliest_start());
        return false;
    } catch (const RigError&) {
        return true;
    }
}

}  // namespace kitrig::scenario
