// A small share of the campaigns whose results docs/lockstep.md gives.

#include <doctest/doctest.h>

#include "tests/generated/trials.hpp"
#include "tests/support/references.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

void check_proms(decltype(&try_healthy_prom) trial, std::uint64_t seeds, Verdict right) {
    for (const char* const board : {"enp6809", "d5"}) {
        const Reference reference = load_reference(board);
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            const TrialResult result =
                trial(reference, seed, seed % 2 == 0 ? Bench::rough : Bench::smooth);
            INFO(board << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict == right);
        }
    }
}

std::vector<Reference> four_monitors() {
    std::vector<Reference> references = all_references();
    if (const auto d5bug = genuine_rom("d5bug.bin")) {
        references.push_back(load_reference(references.back().profile, "d5", d5bug));
    }
    return references;
}

}  // namespace

TEST_CASE("a healthy board passes with any generated PROM") {
    check_proms(try_healthy_prom, 60, Verdict::pass);
}

TEST_CASE("the same board with a visible fault fails") {
    check_proms(try_faulty_prom, 60, Verdict::fail);
}

TEST_CASE("a board that stirs after RESET and then stays dark fails") {
    const TrialResult result = try_faulty_prom(load_reference("d5"), 155, Bench::smooth);
    INFO(result.detail);
    CHECK(result.verdict == Verdict::fail);
}

TEST_CASE("random keys never fail a healthy board, and mostly pass it") {
    constexpr std::uint64_t seeds = 10;
    for (const Reference& reference : four_monitors()) {
        std::uint64_t passes = 0;
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            const TrialResult result =
                try_key_session(reference, seed, seed % 2 == 0 ? Bench::rough : Bench::smooth);
            INFO(reference.profile->name << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict != Verdict::fail);
            passes += result.verdict == Verdict::pass ? 1 : 0;
        }
        CHECK(passes > seeds / 2);
    }
}

TEST_CASE("a healthy board passes validate on a rough bench") {
    for (const Reference& reference : four_monitors()) {
        const ValidationPlan plan(reference);
        for (std::uint64_t seed = 1; seed <= 2; ++seed) {
            const TrialResult result = try_validate(plan, seed, Bench::rough);
            INFO(reference.profile->name << ", seed " << seed << ": " << result.detail);
            CHECK(result.verdict == Verdict::pass);
        }
    }
}
