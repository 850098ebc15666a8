#include "host/diagnosis/diagnosis.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>

#include "tests/host/diagnosis/boards.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

std::vector<Suspect> suspects_for(
    const std::string& board, const std::string& id,
    const std::function<void(Check&)>& reword = [](Check&) {}) {
    const diagnosis::ValidationSnapshots& snapshots = snapshots_of(board);
    diagnosis::Evidence evidence;
    const auto run =
        snapshots.from_power_on(emu::parse_fault(id, *snapshots.plan().reference.profile),
                                evidence.listen({}, snapshots.probe_info()));
    REQUIRE(run->finish() == Verdict::fail);
    evidence.observations = run->validation.observations();
    std::vector<Check> checks = run->validation.checks();
    std::ranges::for_each(checks, reword);
    return diagnosis::diagnose(snapshots.plan(), checks, evidence);
}

void check_named_first(const std::string& board, const std::vector<std::string>& ids) {
    for (const std::string& id : ids) {
        CAPTURE(id);
        const Suspect first = suspects_for(board, id).at(0);
        CHECK(first.fault_id == id);
        CHECK_FALSE(first.part.empty());
        CHECK_FALSE(first.evidence.empty());
        CHECK_FALSE(first.measure_next.empty());
    }
}

}  // namespace

TEST_CASE("Faults of the 6809 kit are named") {
    check_named_first("enp6809",
                      {"stuck:PA2=0", "open:KEY_5", "clock:0.9", "ram:E323.4=1", "ram:E005.0=0",
                       "rom:FFF0.3", "open:KEY_GO", "intermittent:KEY_MOVE"});
}

TEST_CASE("Faults of the D5 are named") {
    check_named_first("d5", {"bridge:PA1,PA2", "trace:64", "clock:0.8", "stuck:UPA3=1",
                             "alias:E203,E243", "intermittent:KEY_5"});
}

TEST_CASE("A dead return line is named before the first key that it loses") {
    check_named_first("tests/host/checks/validation/third-board",
                      {"stuck:RET0=1", "stuck:RET2=1", "stuck:RET3=1"});
}

TEST_CASE("A dark board gets the whole group, and is told so") {
    const std::vector<Suspect> suspects = suspects_for("enp6809", "dead:CPU");
    for (const std::string id : {"dead:CPU", "stuck:E=0", "stuck:RESET=0", "missing:PIA"}) {
        CAPTURE(id);
        CHECK(std::any_of(suspects.begin(), suspects.end(),
                          [&](const Suspect& each) { return each.fault_id == id; }));
    }
    CHECK(suspects.at(0).evidence.find("cannot tell it from") != std::string::npos);
}

TEST_CASE("Rewording the checks cannot change a diagnosis") {
    for (const char* id : {"open:KEY_MOVE", "stuck:UPA3=1", "ram:E323.4=1"}) {
        CAPTURE(id);
        const std::vector<Suspect> plain = suspects_for("enp6809", id);
        const std::vector<Suspect> reworded =
            suspects_for("enp6809", id, [](Check& check) { check.detail = "other words"; });
        const std::vector<Suspect> renamed =
            suspects_for("enp6809", id, [](Check& check) { check.name = "another name"; });
        REQUIRE_FALSE(plain.empty());
        // The evidence says whether a part failed "in the same way", so it shows a changed score.
        CHECK(std::ranges::equal(plain, reworded, {}, &Suspect::evidence, &Suspect::evidence));
        CHECK(std::ranges::equal(plain, reworded, {}, &Suspect::fault_id, &Suspect::fault_id));
        CHECK(std::ranges::equal(plain, renamed, {}, &Suspect::fault_id, &Suspect::fault_id));
    }
}
