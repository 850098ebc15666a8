#include <doctest/doctest.h>

#include <array>

#include "host/base/errors.hpp"
#include "host/bench/live_board.hpp"
#include "host/device/firmware_probe.hpp"
#include "host/drive/press_keys.hpp"
#include "tests/system/robustness/faulty_transport.hpp"
#include "tests/system/robustness/trial_boards.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

constexpr std::array all_mishaps{Mishap::dropped_byte,     Mishap::doubled_byte,
                                 Mishap::corrupted_byte,   Mishap::dropped_transfer,
                                 Mishap::doubled_transfer, Mishap::stall,
                                 Mishap::hard_stall,       Mishap::unplug};

// The real firmware behind a faulty USB.
class ShakyBench {
public:
    explicit ShakyBench(const sim::BoardSetup& bench)
        : random(bench.seed),
          chip_(std::make_shared<bench::SimulatedChip>(
              std::make_shared<bench::LiveBoard>(sim::SimulatedBoard::realistic(bench)))) {}

    void plan(Mishap mishap, bool is_towards_probe, Time within) {
        schedule.next = {mishap, is_towards_probe, chip_->now() + random_time(random, 0s, within),
                         random_time(random, 20ms, random() % 4 == 0 ? 1500ms : 200ms)};
    }

    void stall_again_and_again() {
        schedule.after_strike = [this] {
            schedule.next = {Mishap::stall, random() % 2 == 0,
                             chip_->now() + random_time(random, 50ms, 400ms),
                             random_time(random, 80ms, 250ms)};
        };
        schedule.after_strike();
    }

    // Connects, checks and disconnects as a command does.
    Report run(const std::function<Report(Probe&)>& checks) {
        Report report;
        try {
            report = checks(*device::connect_probe(
                std::make_unique<FaultyTransport>(chip_, schedule, random())));
        } catch (const RigError& error) {
            report.checks.push_back({"rig", Verdict::error, error.what()});
        }
        return report;
    }

    // A probe that has not heard the host's farewell opens its contacts after a second of silence.
    bool are_contacts_open(bool was_told) {
        chip_->run_for(was_told ? 0ms : 1010ms);
        return chip_->contacts() == 0;
    }

    std::mt19937 random;
    FaultyTransport::Schedule schedule;

private:
    std::shared_ptr<bench::SimulatedChip> chip_;
};

Report typed(const std::string& board, Probe& probe, const drive::SessionHooks& hooks = {}) {
    const Reference& reference = plan_for(board).reference;
    Report report;
    report.checks.push_back(
        drive::press_keys(probe, reference, parse_keys("E025 M", *reference.profile), true, hooks));
    return report;
}

// Without the exercises, which only type.
const validation::ValidationPlan& link_plan() {
    static const validation::ValidationPlan plan = [] {
        validation::ValidationPlan shorter = plan_for("d5");
        shorter.exercises.clear();
        return shorter;
    }();
    return plan;
}

TEST_CASE("a mishap during typing gives the right verdict or none") {
    std::map<Verdict, int> counts;
    for (unsigned seed = 0; seed < 8 * all_mishaps.size(); ++seed) {
        const Mishap mishap = all_mishaps.at(seed / 8);
        const bool is_faulty = (seed & 2) != 0;
        const std::string board = (seed & 4) != 0 ? "d5" : "enp6809";
        ShakyBench bench(bench_with(board, is_faulty ? "open:KEY_5" : "", seed));
        bench.plan(mishap, (seed & 1) != 0, 180ms);
        const Report report = bench.run([&](Probe& probe) { return typed(board, probe); });
        INFO("seed ", seed, "\n", details_of(report));
        CHECK(bench.schedule.strikes == 1);
        CHECK(report.verdict() != (is_faulty ? Verdict::pass : Verdict::fail));
        CHECK(bench.are_contacts_open(mishap != Mishap::unplug));
        ++counts[report.verdict()];
    }
    // Some mishaps must be survived, and some must be noticed.
    CHECK(counts.size() == 3);
}

TEST_CASE("a mishap on the fast link gives the right verdict or none") {
    for (unsigned seed = 0; seed < all_mishaps.size(); ++seed) {
        const bool is_faulty = seed % 4 < 2;
        ShakyBench bench(bench_with("d5", is_faulty ? "ram:E323.4=1" : "", seed));
        drive::SessionHooks hooks;
        hooks.on_progress = [&](std::string_view part, double) {
            if (part == "PROM") {
                bench.plan(all_mishaps.at(seed), seed % 2 == 0, 1s);
            }
        };
        const Report report =
            bench.run([&](Probe& probe) { return validated(link_plan(), probe, hooks); });
        INFO("seed ", seed, "\n", details_of(report));
        CHECK(bench.schedule.strikes == 1);
        if (outcome_of(report) != "error rig") {
            CHECK(outcome_of(report) == (is_faulty ? "fail RAM" : "pass"));
        }
        CHECK(report.checks.front().verdict == Verdict::pass);
        CHECK(bench.are_contacts_open(all_mishaps.at(seed) != Mishap::unplug));
    }
}

// The stalls are longer than the plays that the probe holds, so they fall inside patterns.
TEST_CASE("a healthy board passes although the link stalls again and again") {
    for (const std::string board : {"enp6809", "d5"}) {
        ShakyBench bench(bench_with(board, "", 1));
        bench.stall_again_and_again();
        const Report report =
            bench.run([&](Probe& probe) { return validated(plan_for(board), probe); });
        INFO(board, "\n", details_of(report));
        CHECK(outcome_of(report) == "pass");
        CHECK(details_of(report).find("second try") == std::string::npos);
        CHECK(bench.schedule.strikes > 15);
    }
}

TEST_CASE("a run that is given up with a key down releases it at once") {
    ShakyBench bench(bench_with("enp6809", "", 1));
    drive::SessionHooks hooks;
    hooks.on_sample = [](const Sample& sample) {
        if ((sample.contacts & ~emu::contact_bit(emu::reset_contact)) != 0) {
            throw RigError("interrupted");
        }
    };
    const Report report = bench.run([&](Probe& probe) { return typed("enp6809", probe, hooks); });
    CHECK(details_of(report) == "keys: interrupted\n");
    CHECK(bench.are_contacts_open(true));
}

}  // namespace
}  // namespace kitrig::test
