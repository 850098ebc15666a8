#include "tests/support/stuck_probe.hpp"

#include "tests/host/checks/validation/runs.hpp"

namespace kitrig::test {

TEST_CASE("a probe that never switches the keys of the key test is named as the cause") {
    const validation::ValidationPlan plan(all_references().back());
    StuckProbe probe(bench_for(plan.reference), StuckProbe::Stuck::single_changes);
    Report report;
    validation::validate(probe, plan, {}, report);
    CHECK(report.verdict() == Verdict::error);
    CHECK(troubles(report) ==
          "rig: the probe did not switch a contact that it was given; replug it\n");
}

}  // namespace kitrig::test
