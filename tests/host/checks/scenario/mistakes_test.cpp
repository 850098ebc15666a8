#include <doctest/doctest.h>

#include "host/checks/scenario/scenario.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

std::string refusal_of(const std::string& text) {
    static const Profile profile = profiles::load_profile("d5/tp7");
    return input_error(
        [&] { scenario::check_scenario(scenario::parse_scenario_file(text, "s.yaml"), profile); });
}

}  // namespace

TEST_CASE("A mistake in a step is given with its line and the nearest word") {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"pres: 1", "unknown step 'pres' (did you mean press?)"},
        {"press 1", "'press' must be followed by a colon"},
        {"within: 1s", "'within' belongs to the step above it"},
        {"{press: 1, wait: 1s}", "'wait' is a step of its own"},
        {"{expect: E00012, witin: 1s}", "unknown field 'witin' (did you mean within?)"},
        {"press: E000 GOO", "unknown key 'GOO' (did you mean GO?)"},
        {"press:", "'press' must be a single value, not empty"},
        {"{press: 1, for: 2min}", "a contact can be held for 100 us to 50 s"},
        {"{press: 1 1, together: true}", "'together' takes 2 to 4 different keys"},
        {"expect: E000", "'E000' has 4 characters, and the display has 6 digits"},
        {"expect: E000MM", "seven segments cannot show the 'M'"},
        {"wait: 100", "'wait' must be a time with its unit"},
        {"wait: 61min", "'wait' may be at most 60 min"},
        {"load: absent.asm", "absent.asm"},
        {"run", "'run' needs an address"},
        {"run: START", "'START' is neither a hex address nor a label"},
        {"registers: {PCC: 0}", "unknown register 'PCC' (did you mean"},
        {"registers: {A: 100}", "'100' is not a hex byte"},
        {"memory: {FFFF: 00 00}", "the bytes run past FFFF"},
        {"write: {0: 0012}", "'0012' is not a hex byte"},
        {"set: {SWW: 00}", "d5/tp7 has no switch, button or ladder 'SWW' (did you mean SW?)"},
        {"pulse: SW", "'SW' is not a single button or switch"},
        {"{pattern: 1, on: LEDS}", "unknown lines 'LEDS' (did you mean LED?)"},
        {"pattern: 1 1", "a value cannot follow itself"},
        {"{pattern: 1 2, each: 1s +- 1%}", "'each' times the values between"},
        {"frequency: 440Hz", "'frequency' must give limits"},
        {"duration: 2s to 1s", "'duration' must give limits"},
        {"{notes: H4, over: 1s}", "unknown note 'H4'"},
        {"{repeat: 10001, steps: [run: 0]}", "'repeat' must be a whole number from 1 to 10000"},
        {"{repeat: 10000, steps: [{repeat: 10000, steps: [run: 0]}]}",
         "with its repeats, a scenario may have at most 100000 steps"},
    };
    for (const auto& [step, cause] : cases) {
        CHECK(refusal_of("steps:\n  - wait: 1s\n  - " + step + "\n") ==
              Containing{"s.yaml:3: " + cause});
    }
}

TEST_CASE("Mistakes outside the steps are refused too") {
    CHECK(refusal_of("name: a\nstep: []") == Containing{"s.yaml:2: unknown field 'step' (did you"});
    CHECK(refusal_of("name: a\nboard: enp6089") == Containing{"s.yaml:2: enp6089: no such file"});
    CHECK(refusal_of("format: 2\nnovelty: 1") == Containing{"needs a newer kitrig"});
    CHECK(refusal_of("steps: []") == Containing{"'steps' must have 1 to"});
    CHECK(input_error([] { scenario::open_scenario("d5/musik"); }) ==
          Containing{"did you mean d5/music?"});
}
