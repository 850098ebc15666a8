#pragma once

#include <doctest/doctest.h>

#include <algorithm>

#include "host/checks/validation/validate.hpp"
#include "host/sim/model_probe.hpp"
#include "tests/support/references.hpp"

namespace kitrig::test {

inline Report validated(const validation::ValidationPlan& plan,
                        const std::vector<std::string>& faults, std::uint64_t seed = 1) {
    sim::ModelProbe probe(bench_for(plan.reference, faults, seed));
    Report report;
    validation::validate(probe, plan, {}, report);
    return report;
}

inline std::string troubles(const Report& report) {
    std::string text;
    for (const Check& check : report.checks) {
        text += check.verdict == Verdict::pass ? "" : check.name + ": " + check.detail + "\n";
    }
    return text;
}

inline bool is_untested(const Report& report, const std::string& what) {
    return std::any_of(
        report.not_tested.begin(), report.not_tested.end(),
        [&](const NotTested& item) { return item.what.find(what) != std::string::npos; });
}

inline void check_fails(const validation::ValidationPlan& plan, const std::string& fault,
                        const std::string& text) {
    const Report report = validated(plan, {fault});
    INFO(plan.reference.profile->name << " " << fault << "\n" << troubles(report));
    CHECK(report.verdict() == Verdict::fail);
    CHECK(troubles(report).find(text) != std::string::npos);
}

template <typename Change>
Reference with_profile(Reference reference, const Change& change) {
    auto profile = std::make_shared<Profile>(*reference.profile);
    change(*profile);
    reference.profile = profile;
    return reference;
}

inline Reference with_plugs(const Reference& reference) {
    return with_profile(reference, profiles::fit_loopback_plugs);
}

}  // namespace kitrig::test
