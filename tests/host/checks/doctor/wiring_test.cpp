#include <doctest/doctest.h>

#include <random>

#include "host/base/errors.hpp"
#include "host/checks/doctor/probe_status.hpp"
#include "host/checks/doctor/wiring_report.hpp"
#include "host/sim/model_probe.hpp"
#include "probe-firmware/protocol.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/references.hpp"
#include "tests/support/stuck_probe.hpp"

namespace kitrig::test {
namespace {

bool is_fine(const Check& check) {
    return check.verdict == Verdict::pass && !check.is_warning;
}

bool is_warning(const Check& check) {
    return check.verdict == Verdict::pass && check.is_warning;
}

using Kind = doctor::WiringResult::Kind;

struct CheckedBoard {
    Reference reference;
    doctor::WiringCheck check{reference};

    doctor::WiringResult examine(const sim::Harness& harness, std::uint64_t seed,
                                 const std::string& fault = "", bool rough = false) const {
        sim::BoardSetup setup;
        setup.rough = rough;
        setup.profile = reference.profile;
        setup.rom = reference.rom;
        setup.harness = harness;
        setup.seed = seed;
        if (!fault.empty()) {
            setup.faults.push_back(emu::parse_fault(fault, *setup.profile));
        }
        return check.run(*sim::make_model_probe(setup));
    }

    std::string advice(const doctor::WiringResult& result) const {
        std::string text;
        for (const Check& judged : doctor::wiring_report(result, *reference.profile)) {
            text += judged.detail + "\n";
        }
        return text;
    }

    void check_finds(const std::vector<std::string>& miswirings, std::uint64_t seed,
                     bool rough = false) const {
        sim::Harness harness;
        std::string ids;
        for (const std::string& id : miswirings) {
            harness.miswire(id);
            ids += id + " ";
        }
        const doctor::WiringResult result = examine(harness, seed, "", rough);
        INFO(reference.profile->name, " ", ids, "seed ", seed, ": ", advice(result));
        CHECK((result.kind == (ids.empty() ? Kind::right : Kind::miswired)));
        CHECK((result.harness == harness));
        if (ids.empty()) {
            CHECK(result.unconfirmed.empty());
        }
    }
};

const std::vector<CheckedBoard>& checked_boards() {
    static const std::vector<CheckedBoard> all = [] {
        std::vector<CheckedBoard> found;
        for (const Reference& reference : references_6809()) {
            found.push_back({reference});
        }
        for (const std::string board : {"enp6809", "d5"}) {
            const auto profile = std::make_shared<const Profile>(profiles::load_profile(board));
            found.push_back(
                {{profile, images::load_rom("hw/boards/" + board + "/monitor.asm", *profile)}});
        }
        if (const auto path = genuine_rom("d5bug.bin")) {
            const auto d5 = std::make_shared<const Profile>(profiles::load_profile("d5"));
            found.push_back({{d5, images::load_rom(*path, *d5)}});
        }
        return found;
    }();
    return all;
}

sim::Harness miswired(const std::string& id) {
    sim::Harness harness;
    harness.miswire(id);
    return harness;
}

TEST_CASE("right wiring is confirmed, whatever the board's RAM and clock error") {
    for (const CheckedBoard& checked : checked_boards()) {
        for (std::uint64_t seed = 10; seed < 20; ++seed) {
            checked.check_finds({}, seed);
        }
        CHECK((checked.examine({}, 5, "clock:0.6").kind == Kind::right));
        CHECK((checked.examine({}, 5, "clock:2").kind == Kind::right));
    }
}

TEST_CASE("every single missing wire is named") {
    for (const CheckedBoard& checked : checked_boards()) {
        for (sim::Wire wire = 0; wire < sim::reset_wire; ++wire) {
            checked.check_finds({"missing:" + sim::wire_name(wire)}, 100 + wire);
        }
        CHECK(checked.advice(checked.examine(miswired("missing:RESET"), 7)) ==
              Containing{"RESET (J2 pins 11 and 12) is missing"});
        CHECK_THROWS_AS(checked.examine(miswired("missing:5V"), 7), RigError);
    }
}

TEST_CASE("swapped wires are named") {
    std::seed_seq seed{6809};
    std::mt19937 random(seed);
    for (const CheckedBoard& checked : checked_boards()) {
        checked.check_finds({"swap:PB6,PB7"}, 8);
        checked.check_finds({"swap:DRV4,DRV5"}, 9);
        for (int swaps = 0; swaps < 30;) {
            const auto one = static_cast<sim::Wire>(random() % sim::reset_wire);
            const auto other = static_cast<sim::Wire>(random() % sim::reset_wire);
            if (sim::can_swap(one, other)) {
                checked.check_finds({"swap:" + sim::wire_name(one) + "," + sim::wire_name(other)},
                                    random());
                ++swaps;
            }
        }
    }
}

TEST_CASE("several mistakes at once are all named") {
    for (const CheckedBoard& checked : checked_boards()) {
        checked.check_finds({"swap:PA0,PA6", "swap:PA1,PA5", "swap:PA2,PA4"}, 21);
        checked.check_finds({"swap:RET0,RET3", "swap:RET1,RET2"}, 22);
        checked.check_finds({"missing:PA3", "swap:DRV0,DRV1"}, 23);
        checked.check_finds({"swap:PA0,PA1", "swap:PA1,PA2"}, 24);
    }
}

TEST_CASE("a faulty board is not taken for a wire without saying so") {
    for (const CheckedBoard& checked : checked_boards()) {
        const auto advice = [&](const char* fault) {
            return checked.advice(checked.examine({}, 30, fault));
        };
        CHECK(advice("stuck:PA2=1") ==
              Containing{"A line that the board holds high looks the same"});
        CHECK(advice("stuck:PA2=0") == Containing{"PA2 (J1 pin 4) is always low"});
        CHECK(advice("open:KEY_5") == Containing{"unexpected after 5, and missing or swapped"});
        CHECK(advice("bridge:PA1,PA2") == Containing{"wires do not explain it"});
        CHECK(advice("stuck:D5=0") == Containing{"the board does not run"});
    }
}

TEST_CASE("a rough bench hides no wrong wire and blames no right one") {
    std::uint64_t seed = 40;
    for (const CheckedBoard& checked : checked_boards()) {
        for (const char* id : {"missing:PA4", "missing:PB7", "swap:PB1,PB2", "swap:DRV2,RET1"}) {
            checked.check_finds({}, ++seed, true);
            checked.check_finds({id}, ++seed, true);
        }
        CHECK(checked.advice(checked.examine({}, ++seed, "stuck:PA2=0", true)) ==
              Containing{"PA2 (J1 pin 4) is always low"});
    }
}

TEST_CASE("the lag of reset is measured, and too long a one is not blamed on the wires") {
    Profile hasty = profiles::load_profile("d5");
    hasty.reset_timing.release_delay = std::chrono::milliseconds(30);
    const CheckedBoard& usual = checked_boards().back();
    const CheckedBoard strict{{std::make_shared<const Profile>(hasty), usual.reference.rom}};
    CHECK(strict.advice(strict.examine({}, 1)) == Containing{"leaves reset less than 1 ms after"});
    for (std::uint64_t seed = 1; seed <= 6; ++seed) {
        const double truth = to_seconds(sim::Roughness::from_seed(seed).reset_lag);
        const doctor::WiringResult result = strict.examine({}, seed, "", true);
        CHECK((result.kind == Kind::right));
        CHECK(to_seconds(result.reset_lag.value()) ==
              doctest::Approx(truth).epsilon(0.01).scale(0.1));
        const Check judged = doctor::wiring_report(result, hasty).back();
        CHECK((judged.verdict == Verdict::error) == (truth > 0.03));
        CHECK((judged.detail.find("reset_timing") != std::string::npos) == (truth > 0.03));
        CHECK(is_fine(doctor::wiring_report(result, *usual.reference.profile).back()));
    }
}

TEST_CASE("a probe that never switches a contact ends the check") {
    const CheckedBoard& checked = checked_boards().front();
    StuckProbe probe(bench_for(checked.reference), StuckProbe::Stuck::all_changes);
    CHECK_THROWS_WITH_AS(checked.check.run(probe),
                         "the probe did not switch a contact that it was given; replug it",
                         RigError);
}

TEST_CASE("a miswiring that is badly written is refused") {
    for (const char* id : {"", "missing", "missing:PA7", "swap:PA1", "swap:PA1,PA1",
                           "swap:PA1,DRV0", "swap:RESET,RET0", "open:PA1"}) {
        CHECK_THROWS_AS(miswired(id), std::invalid_argument);
    }
    CHECK((miswired("Swap:pa1,pb0") == miswired("swap:PB0,PA1")));
}

TEST_CASE("permissions are a problem only if no transport works") {
    const auto judged = [](bool port, bool usb) {
        return doctor::judge_permissions({"/dev/ttyACM0", "/dev/bus/usb/001/002", port, usb});
    };
    CHECK(is_fine(judged(true, true)));
    CHECK(is_warning(judged(true, false)));
    CHECK(judged(false, true).detail == Containing{"--probe serial may not open /dev/ttyACM0"});
    CHECK((judged(false, false).verdict == Verdict::error));
    CHECK(judged(false, false).detail == Containing{"70-kitrig.rules"});
}

TEST_CASE("other firmware is a problem only if it speaks another protocol") {
    const Check older = doctor::status_report({protocol::version, "0.0.9", true}, "0.1.0").at(0);
    CHECK(is_warning(older));
    CHECK(older.detail == Containing{"kitrig flash"});
    const Check foreign = doctor::status_report({protocol::version + 1, "", false}, "0.1.0").at(0);
    CHECK((foreign.verdict == Verdict::error));
    CHECK(foreign.detail == Containing{"kitrig flash"});
}

}  // namespace
}  // namespace kitrig::test
