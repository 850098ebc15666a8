#pragma once

#include "host/checks/validation/validation_plan.hpp"

namespace kitrig::validation {

// One run of validate, part by part. It goes on after a failure, since later parts name the cause.
class Validation {
public:
    // The plan and the probe must outlive it.
    Validation(const ValidationPlan& plan, Probe& probe, drive::SessionHooks hooks = {});
    // A snapshot between two parts, for a copy of the probe. It has no hooks.
    Validation(const Validation& other, Probe& probe);

    // For when only the verdict is wanted.
    void stop_at_first_failure() { stops_at_failure_ = true; }
    // For simulating a board on which the loader did not start at so many places.
    void pass_over_link_places(std::size_t count) { link_starts_ = count; }

    // The number of the part that starts the link, or of one that uses it.
    static std::optional<std::size_t> number_of(const ValidationPlan& plan, PartId part);

    bool is_done() const { return next_part_ == part_count(); }
    std::size_t next_part() const { return next_part_; }
    // Trouble with the rig ends the run with a check whose verdict is `error`. So does the last
    // part, if nothing has failed but a main part could not be run.
    void run_next_part();

    const std::vector<Check>& checks() const { return checks_; }
    const std::vector<NotTested>& not_tested() const { return not_tested_; }
    const Observations& observations() const { return observations_; }
    Time now() const { return session_.now(); }

private:
    std::size_t part_count() const;
    void check_scan();
    void check_exercises();
    void check_link();
    void type_prom();
    void run_linked(const ValidationPlan::LinkedPart& part);
    void require_main_parts();
    Check compare(PartKind kind, const std::function<void()>& actions,
                  drive::Session::AfterDivergence after = drive::Session::AfterDivergence::stop);
    bool start_link();
    drive::StepHandler progress_by_keys(const std::string& name, std::size_t keys);
    void show_progress(const std::string& name, double within_part) const;
    bool has(Verdict verdict) const;

    const ValidationPlan& plan_;
    drive::Session session_;
    std::unique_ptr<keylink::FastLink> link_;
    std::size_t link_starts_ = 0;
    std::size_t next_part_ = 0;
    bool stops_at_failure_ = false;
    bool has_rig_failed_ = false;
    std::vector<Check> checks_;
    std::vector<NotTested> not_tested_;
    Observations observations_;
};

}  // namespace kitrig::validation
