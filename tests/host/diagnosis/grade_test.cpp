#include <doctest/doctest.h>

#include "host/campaign/grading/grade_report.hpp"
#include "host/campaign/grading/selection.hpp"
#include "tests/host/diagnosis/boards.hpp"

using namespace kitrig;
using namespace kitrig::test;

TEST_CASE("A run from a snapshot that stops at its verdict agrees with a plain run") {
    for (const char* board : {"enp6809", "d5"}) {
        const diagnosis::ValidationSnapshots& snapshots = snapshots_of(board);
        const Profile& profile = *snapshots.plan().reference.profile;
        const grading::Selection selection{{"rom", "ram", "slow", "couple", "alias"}, 2, 11};
        for (const diagnosis::FaultClass& each :
             grading::select_faults(diagnosis::fault_catalogue(profile), selection)) {
            for (const emu::Fault& fault : each.faults) {
                INFO(board, " ", emu::fault_id(fault, profile));
                const auto plain = snapshots.from_power_on(fault);
                const auto late = snapshots.from_first_effect(fault);
                const auto quick = snapshots.from_first_effect(fault);
                quick->validation.stop_at_first_failure();
                const Verdict verdict = plain->finish();
                CHECK(quick->finish() == verdict);
                CHECK(late->finish() == verdict);
                CHECK(late->validation.now() == plain->validation.now());
                CHECK(late->validation.observations() == plain->validation.observations());
            }
        }
    }
}

TEST_CASE("A seeded sample of every class is detected, on a rough bench too") {
    for (const char* board : {"enp6809", "d5"}) {
        const validation::ValidationPlan& plan = plan_of(board);
        const diagnosis::Catalogue sample = grading::select_faults(
            diagnosis::catalogue_of_any_pairs(*plan.reference.profile, 1), {.sample = 3});
        for (const bool is_rough : {false, true}) {
            const grading::Grade grade =
                grading::grade_faults(plan, sample, {.threads = 2, .is_rough = is_rough});
            INFO(grading::grade_text(grade));
            CHECK(grade.classes.size() == 16);
            CHECK(grade.meets_targets());
        }
    }
}

TEST_CASE("A weaker validate has escapes, and they are listed") {
    validation::ValidationPlan plan = plan_of("enp6809");
    std::erase_if(plan.linked_parts, [](const auto& part) { return part.name == "ACIA"; });
    const auto fault = [&](const char* id) {
        return emu::parse_fault(id, *plan.reference.profile);
    };
    const grading::Grade grade = grading::grade_faults(
        plan, {{"some", "", {fault("dead:ACIA"), fault("stuck:UPB0=1"), fault("stuck:PA2=0")}}},
        {.diagnosed = 1});
    const grading::ClassGrade& some = grade.classes.at(0);
    CHECK(some.detected == 1);
    CHECK(some.within_reach() == 2);
    CHECK(some.escapes.at(0).fault_id == "dead:ACIA");
    CHECK(some.scanning.named == 1);
    CHECK_FALSE(grade.meets_targets());
    CHECK(grading::grade_text(grade).find("Escapes:\n  dead:ACIA") != std::string::npos);
    CHECK(grading::grade_text(grade).find("not counted in the share: 1 of 3 faults") !=
          std::string::npos);
    CHECK(grading::grade_json(grade, {}).find(R"("beyond_reach": 1)") != std::string::npos);
    CHECK(grading::grade_json(grade, {}).find(R"("verdict": "fail")") != std::string::npos);
}
