#include "host/checks/validation/validation.hpp"

#include <doctest/doctest.h>

#include <set>

#include "host/bench/virtual_bench.hpp"
#include "host/checks/validation/validate.hpp"
#include "tests/host/checks/validation/runs.hpp"
#include "tests/support/noisy_probe.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace kitrig;
using namespace kitrig::test;
using namespace std::chrono_literals;

TEST_CASE("a healthy board passes every part within 20 s at 2 MHz") {
    for (const Reference& bare : all_references()) {
        for (const Reference& reference : {bare, with_plugs(bare)}) {
            const validation::ValidationPlan plan(reference);
            for (std::uint64_t seed = 1; seed <= 4; ++seed) {
                const Report report = validated(plan, {}, seed);
                CHECK(troubles(report) == "");
                CHECK(report.checks.size() == 14);
                CHECK(to_seconds(report.board_time) * reference.profile->clock_hz / 2e6 < 20);
                CHECK(is_untested(report, "LEDs"));
                CHECK(is_untested(report, "user PIA's pins") ==
                      !reference.profile->circuit.is_plug_fitted);
            }
        }
    }
}

TEST_CASE("the parts have their released names, and each has an identity of its own") {
    std::string names;
    std::set<PartId> parts;
    for (const Check& check :
         validated(validation::ValidationPlan(all_references().front()), {}).checks) {
        names += check.name + "; ";
        CHECK(check.part.kind != PartKind::none);
        CHECK(parts.insert(check.part).second);
    }
    CHECK(names ==
          "clock; scan timing; monitor and key interrupt; fast link; PROM; RAM; address and data "
          "lines; segment and digit lines; keys; trace counter; CPU; user PIA; bridges; ACIA; ");
}

TEST_CASE("each part names what is wrong") {
    for (const Reference& reference : references_6809()) {
        const validation::ValidationPlan plan(with_plugs(reference));
        check_fails(plan, "clock:0.9", "clock: ");
        check_fails(plan, "stuck:PA2=0", "scan timing: ");
        check_fails(plan, "open:KEY_MOVE", "keys: with key MOVE down, the board reads no key");
        check_fails(plan, "rom:FFF0.3", "PROM: FFF0 is ");
        check_fails(plan, "ram:E456.7=0", "RAM: E456 is 7F instead of FF");
        check_fails(plan, "stuck:A15=1", "so A15 is stuck");
        check_fails(plan, "trace:64", "trace counter: ");
        check_fails(plan, "stuck:UPA3=0",
                    "user PIA: port B, fed by port A, reads A2 instead of AA");
        check_fails(plan, "stuck:UCB2=1", "user PIA: the flag of CA1");
    }
}

TEST_CASE("a bad cell is found by its address wherever the test code lives") {
    for (const Reference& reference : all_references()) {
        const validation::ValidationPlan plan(reference);
        for (const emu::AddressRange range : keylink::user_ram(*reference.profile)) {
            for (std::uint32_t offset = 0; offset < range.size; offset += 61) {
                const std::string address =
                    keylink::ranges_text({{static_cast<std::uint16_t>(range.first + offset), 1}});
                check_fails(plan, "ram:" + address + ".2=1", address + " is ");
            }
        }
    }
}

TEST_CASE("a D5 without its optional ACIA passes, unless a plug says that it has one") {
    const Report report =
        validated(validation::ValidationPlan(images::load_reference("d5")), {"missing:ACIA"});
    CHECK(report.verdict() == Verdict::pass);
    CHECK(report.checks.back().name != "ACIA");
    const validation::ValidationPlan plugged(with_plugs(images::load_reference("d5")));
    check_fails(plugged, "missing:ACIA", "ACIA: ");
    check_fails(plugged, "bridge:IRQ,NMI", "user PIA: ");
}

TEST_CASE("an undeclared plug fails the user PIA, and the message names --loopback") {
    const Reference& reference = all_references().front();
    sim::ModelProbe probe(bench_for(with_plugs(reference)));
    Report report;
    validation::validate(probe, validation::ValidationPlan(reference), {}, report);
    CHECK(troubles(report).find("no --loopback") != std::string::npos);
}

TEST_CASE("noise on the link does not fail a healthy board") {
    for (const Reference& reference : all_references()) {
        const validation::ValidationPlan plan(reference);
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            // The display is judged slot by slot, so the noise starts after the exercises.
            NoisyProbe probe(bench_for(reference, {}, seed), {6s, 20000, 5000});
            Report report;
            validation::validate(probe, plan, {}, report);
            CHECK(probe.flips() > 0);
            CHECK(troubles(report) == "");
        }
    }
}

TEST_CASE("a snapshot between parts ends as the whole run does") {
    const validation::ValidationPlan plan(all_references().front());
    sim::ModelProbe probe(bench_for(plan.reference, {"ram:E400.0=1"}));
    validation::Validation whole(plan, probe);
    for (int part = 0; part < 4; ++part) {
        whole.run_next_part();
    }
    sim::ModelProbe probe_copy = probe;
    validation::Validation copy(whole, probe_copy);
    for (validation::Validation* validation : {&whole, &copy}) {
        while (!validation->is_done()) {
            validation->run_next_part();
        }
    }
    CHECK(whole.observations().ram.at(0).address == 0xE400);
    CHECK(copy.observations() == whole.observations());
    CHECK(copy.now() == whole.now());
}

TEST_CASE("without the link the PROM is read by typing, and nothing passes") {
    const validation::ValidationPlan plan(
        with_profile(references_6809().front(),
                     [](Profile& profile) { profile.monitor.value().launches = {"ADDRESS M"}; }));
    const Report healthy = validated(plan, {});
    CHECK(healthy.verdict() == Verdict::error);
    CHECK(troubles(healthy).starts_with("main parts: could not test RAM, "));
    CHECK(is_untested(healthy, "RAM"));
    const Check& prom = *std::ranges::find(healthy.checks, PartId{PartKind::prom}, &Check::part);
    CHECK(prom.verdict == Verdict::pass);
    CHECK(prom.detail.find("typing") != std::string::npos);
    check_fails(plan, "rom:FFF0.3", "PROM: FFF0 is ");
}

TEST_CASE("a third board is validated from its profile and its monitor alone") {
    const validation::ValidationPlan plan(
        images::load_reference("tests/host/checks/validation/third-board"));
    Report report;
    validation::validate(*bench::make_virtual_probe(bench_for(plan.reference)), plan, {}, report);
    CHECK(troubles(report) == "");
    CHECK(report.checks.size() == 12);
    CHECK(is_untested(report, "user PIA's pins"));
    CHECK_FALSE(is_untested(report, "ACIA"));  // it has none
    check_fails(plan, "stuck:PA2=0", "scan timing: ");
    check_fails(plan, "open:KEY_SPARE", "keys: with key SPARE down, the board reads no key");
    check_fails(plan, "rom:C3F0.1", "PROM: C3F0 is FD instead of FF");
    check_fails(plan, "ram:0555.0=1", "RAM: 0555 is 01 instead of 00");
}

TEST_CASE("keys are tested when reading a key clears the flag that tells of any key") {
    const std::string third = "tests/host/checks/validation/third-board/";
    std::string profile = file_content(third + "profile.yaml");
    profile.replace(profile.find("pin: CB1"), 8, "pin: CA1");
    const ScratchFolder folder;
    folder.write("profile.yaml", profile);
    folder.write("monitor.asm", file_content(third + "monitor.asm"));
    const validation::ValidationPlan plan(images::load_reference(folder.path()));
    Report report;
    validation::validate(*bench::make_virtual_probe(bench_for(plan.reference)), plan, {}, report);
    CHECK(report.verdict() == Verdict::pass);
    check_fails(plan, "stuck:CA1=1", "keys: with key ");
}
