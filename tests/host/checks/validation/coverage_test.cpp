#include <fmt/core.h>

#include "host/checks/validation/reach.hpp"
#include "tests/host/checks/validation/runs.hpp"

namespace kitrig::test {
namespace {

// Cells of the link at each of its places, and one of the RAM between them.
std::vector<std::uint16_t> cells_around_link(const validation::ValidationPlan& plan) {
    std::vector<std::uint16_t> cells;
    for (const auto& place :
         {plan.first_places.front(), plan.first_places.back(), plan.last_place}) {
        cells.push_back(place->address_of("STACK") - 20);
    }
    cells.push_back(plan.first_places.front()->loader().address + 7);
    cells.push_back(plan.last_place->loader().address - 9);
    std::ranges::sort(cells);
    return cells;
}

}  // namespace

TEST_CASE("an alias or a coupling is found between any two places of the link") {
    for (const char* board : {"enp6809", "d5"}) {
        const validation::ValidationPlan plan(images::load_reference(board));
        CHECK_FALSE(is_untested({.not_tested = plan.not_tested}, "aliases"));
        const std::vector<std::uint16_t> cells = cells_around_link(plan);
        for (auto low = cells.begin(); low != cells.end(); ++low) {
            for (auto high = low + 1; high != cells.end(); ++high) {
                check_fails(plan, fmt::format("alias:{:04X},{:04X}", *low, *high), " instead of ");
                check_fails(plan, fmt::format("couple:{:04X}.5=0,{:04X}.1=1", *high, *low), "");
            }
        }
    }
}

TEST_CASE("a coupling is found between two RAM chips, and within a byte") {
    const validation::ValidationPlan plan(images::load_reference("d5"));
    check_fails(plan, "couple:0071.2=1,E3A0.6=0", "RAM: E3A0 is ");
    check_fails(plan, "couple:E2C5.1=1,E2C5.5=1", "RAM: E2C5 is ");
}

TEST_CASE("with the plug, a bridge is found whichever groups of pins it joins") {
    for (const char* board : {"enp6809", "d5"}) {
        const validation::ValidationPlan plan(with_plugs(images::load_reference(board)));
        for (const char* pins :
             {"UCA2,UCB2", "UCA1,UCB1", "UPA2,UCA1", "UPB0,UCB2", "UPA1,UPB6", "PA3,UPB2",
              "CB2,UCA2", "RET2,UPA5", "CB2,RET3", "CA1,UPB4", "CA1,UCA1"}) {
            check_fails(plan, std::string("bridge:") + pins, "");
        }
    }
}

TEST_CASE("a dead optional chip fails on any seed, and a missing one on none") {
    const validation::ValidationPlan plan(
        with_profile(images::load_reference("enp6809"), [](Profile& profile) {
            for (emu::Chip& chip : profile.circuit.chips) {
                chip.is_optional = chip.name == "ACIA";
            }
        }));
    const validation::ValidationPlan d5(images::load_reference("d5"));
    for (const validation::ValidationPlan* each : {&plan, &d5}) {
        for (std::uint64_t seed = 2; seed <= 4; ++seed) {
            CHECK(troubles(validated(*each, {"dead:ACIA"}, seed))
                      .starts_with("ACIA: the socket is not empty"));
            CHECK(troubles(validated(*each, {"missing:ACIA"}, seed)) == "");
        }
    }
}

TEST_CASE("an intermittent key is found on the D5") {
    const validation::ValidationPlan plan(images::load_reference("d5"));
    std::uint64_t seed = 1;
    for (const char* key : {"0", "7", "9", "B", "C", "FC"}) {
        INFO(key);
        CHECK(validated(plan, {std::string("intermittent:KEY_") + key}, ++seed).verdict() ==
              Verdict::fail);
    }
}

TEST_CASE("what a fault beyond reach leaves untested is in the report") {
    const Reference bare = images::load_reference("d5");
    CHECK(is_untested(validated(validation::ValidationPlan(bare), {"stuck:CA1=1"}), "cassette"));
    for (const Reference& reference : {bare, with_plugs(bare)}) {
        const Report report = validated(validation::ValidationPlan(reference), {});
        for (const NotTested& item : validation::Reach(*reference.profile).untested()) {
            CHECK(is_untested(report, item.what));
        }
    }
}

TEST_CASE("pins with lab equipment are not called unwired, nor is a refused option advised") {
    const Report report =
        validated(validation::ValidationPlan(images::load_reference("d5/tp6")), {});
    CHECK(is_untested(report, "pins UPB0-UPB7"));
    for (const NotTested& item : report.not_tested) {
        INFO(item.why);
        CHECK(item.why.find("nothing is wired") == std::string::npos);
        CHECK(item.why.find("--loopback") == item.why.find("--loopback (only on the bare board)"));
    }
}

TEST_CASE("what the monitor's keys lack is looked for in the keys file") {
    const validation::ValidationPlan plan(
        with_profile(images::load_reference("d5"), [](Profile& profile) {
            profile.monitor.reset();
            profile.exercises.clear();
        }));
    CHECK(plan.not_tested.front().why == "the keys file (or format 1 profile) has no 'exercises'");
    CHECK(plan.why_no_link.starts_with("the keys file (or format 1 profile) has no 'monitor'"));
}

TEST_CASE("no board passes unless each main part has run") {
    const validation::ValidationPlan whole(images::load_reference("d5"));
    for (const PartKind kind :
         {PartKind::prom, PartKind::ram, PartKind::bus, PartKind::keys, PartKind::cpu}) {
        const char* const name = validation::part_name(kind);
        validation::ValidationPlan plan = whole;
        std::erase_if(plan.linked_parts, [&](const auto& part) { return part.id.kind == kind; });
        plan.not_tested.push_back({name, "there is no room"});
        const Report report = validated(plan, {});
        CHECK(report.verdict() == Verdict::error);
        CHECK(troubles(report) ==
              fmt::format("main parts: could not test {}: there is no room\n", name));
        check_fails(plan, "stuck:PB1=0", "scan timing: ");
    }
}

TEST_CASE("a healthy board passes on a rough bench") {
    std::vector<Reference> references = all_references();
    if (const auto path = genuine_rom("d5bug.bin")) {
        const Reference d5 = images::load_reference("d5");
        references.push_back({d5.profile, images::load_rom(*path, *d5.profile)});
    }
    for (const Reference& reference : references) {
        const validation::ValidationPlan plan(with_plugs(reference));
        for (std::uint64_t seed = 1; seed <= 4; ++seed) {
            sim::BoardSetup bench = bench_for(plan.reference, {}, seed);
            bench.rough = true;
            sim::ModelProbe probe(bench);
            Report report;
            validation::validate(probe, plan, {}, report);
            INFO(reference.profile->name, " ", seed);
            CHECK(troubles(report) == "");
        }
    }
}

}  // namespace kitrig::test
