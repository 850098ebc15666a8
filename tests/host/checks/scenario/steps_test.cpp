#include <doctest/doctest.h>

#include "host/checks/scenario/recording.hpp"
#include "host/drive/press_keys.hpp"
#include "tests/host/checks/scenario/stage.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/references.hpp"

using namespace kitrig;
using namespace kitrig::test;

namespace {

// On d5/tp6: PB0 is high for 25 ms and low for 50 ms.
constexpr const char* blink_source = R"(
        ORG $E000
        LDX #$FF04
        STX $E482
LOOP    INC $E482
        JSR $F169
        CLR $E482
        JSR $F169
        JSR $F169
        BRA LOOP
)";

// Counts the falls of CA1 at 0000, and copies the switches to the LEDs.
constexpr const char* counter_source = R"(
        ORG $E000
        LDAA #4
        STAA $E481
        LDX #$FF04
        STX $E482
        CLR 0
LOOP    TST $E481
        BPL LOOP
        LDAA $E480
        STAA $E482
        INC 0
        BRA LOOP
)";

}  // namespace

TEST_CASE("expect compares glyphs") {
    Stage stage("d5");
    CHECK(stage.outcome("press: RD M M, expect: E418SP, expect: e4185p, expect: '?4..?\?'") ==
          "pass");
    CHECK(stage.outcome("expect: '-_____', expect: '40 00 ?? 00 00 00'") == "pass");
    CHECK(stage.outcome("expect: '______'") ==
          "fail: line 1, expect: expected ______, but the display shows -_____");
    CHECK(stage.outcome("expect: '41 00 ?? 00 00 00'") == Containing{"fail"});

    const Check check =
        stage.run(scenario::parse_scenario_file("steps: [press: 12, expect: '0013?\?']", "s"));
    CHECK(glyph_text(check.steps.back().expected) == "0013__");
    CHECK(glyph_text(check.steps.back().observed) == "0012__");
}

TEST_CASE("Lockstep fails a faulty board that no step expects anything of") {
    const auto file =
        scenario::parse_scenario_file("steps:\n- press: 1\n- wait: 1s\n- press: 5 6\n", "s");
    CHECK(Stage("enp6809").run(file).verdict == Verdict::pass);
    const Check check = Stage("enp6809", "open:KEY_5").run(file);
    CHECK(Stage::outcome_of(check) == Containing{"fail: line 4, press"});
    REQUIRE(check.divergence);
    CHECK(check.divergence->key == "5");
    CHECK(Stage("d5", "clock:0.9").outcome("wait: 1s") == Containing{"fail"});
}

TEST_CASE("A display is awaited, and must hold") {
    Stage stage("d5");
    // Shows a dark display for 0.5 s, and stops.
    const std::string start = "write: {0: CE DA 7A BD F1 79 3F}, run: 0, ";
    CHECK(stage.outcome(start + "{expect: '0006PC', within: 600ms, for: 1s}") == "pass");
    CHECK(stage.outcome(start + "{expect: '0006PC', within: 400ms}") ==
          Containing{"expected 0006PC within 400 ms, but the display shows ______"});
    CHECK(stage.outcome(start + "{expect: '______', for: 400ms}") == "pass");
    CHECK(stage.outcome(start + "{expect: '______', for: 600ms}") ==
          Containing{"fail: line 1, expect: expected ______ for 600 ms, but after 4"});
    CHECK(stage.outcome(start + "wait: 600ms, expect: '0006PC'") == "pass");
    CHECK(stage.outcome(start + "wait: 300ms, expect: '0006PC'") == Containing{"fail"});
    CHECK(stage.outcome(start + "stop_within: 600ms") == "pass");
    CHECK(stage.outcome(start + "stop_within: 300ms") ==
          Containing{"fail: line 1, stop_within: the program did not stop within 300 ms; it was "
                     "still running at F1"});
}

TEST_CASE("A scenario of format 1 still runs") {
    Stage stage("enp6809");
    const scenario::ScenarioFile file = scenario::open_scenario("tests/released/scenario.yaml");
    CHECK(file.board == "enp6809");
    const Check check = stage.run(file);
    CHECK(check.name == "Store and recall");
    CHECK(Stage::outcome_of(check) == "pass");
}

TEST_CASE("Keys are pressed for a time, with bounce, and together") {
    Stage stage("enp6809");
    CHECK(stage.outcome("{press: 1 2, for: 2s}, expect: '0012__'") == "pass");
    CHECK(stage.outcome("{press: 1, for: 1ms}, expect: '0001__'") ==
          Containing{"fail: line 1, expect"});
    CHECK(stage.outcome("{press: 3 4, bounce: 5ms}, expect: '0034__'") == "pass");
    CHECK(stage.outcome("press: 1, {press: RESET, bounce: 5ms}, expect: oooooo") == "pass");
    CHECK(stage.outcome("press: 1, {press: RESET, for: 1s}, expect: oooooo") == "pass");
    // Two keys make one entry.
    CHECK(stage.outcome("{press: 1 5, together: yes}, expect: '000?__'") == "pass");
    CHECK(stage.outcome("{press: 1 5, together: yes}, expect: '0015__'") ==
          Containing{"fail: line 1, expect"});
}

TEST_CASE("Switches are set and lines are pulsed") {
    Stage stage("d5/tp7");
    stage.write("count.asm", counter_source);
    const std::string start = "load: count.asm, run, set: {SW: A5}, ";
    CHECK(stage.outcome(start + "pulse: UCA1, pattern: A5, set: {SW0: 0}, pulse: UCA1, "
                                "pattern: A4, memory: {0: 02}") == "pass");
    CHECK(stage.outcome(start + "pulse: UCB1, pattern: A5") ==
          "fail: line 1, pattern: expected A5 on LED within 1 s, but saw 00");
    CHECK(stage.outcome(start + "{pulse: UCA1, bounce: 4ms}, memory: {0: 01}") ==
          "fail: line 1, memory: expected 01 at 0000, but memory holds 05");
    // The scenario before has left switches closed.
    CHECK(stage.outcome("load: count.asm, run, pulse: UCA1, pattern: FF") == "pass");
}

TEST_CASE("Patterns, frequencies and durations are held against their limits") {
    Stage stage("d5/tp6");
    stage.write("blink.asm", blink_source);
    const auto outcome = [&](const std::string& steps) {
        return stage.outcome("load: blink.asm, run, " + steps);
    };
    CHECK(outcome("{pattern: 00 01 00, each: 25ms +- 3%}, {pattern: 1, on: LED0, within: 60ms}, "
                  "{pattern: 1 0, on: AUX0, for: 45ms}, frequency: 13.3Hz ± 3%, "
                  "duration: 24ms to 26ms, {duration: 50ms +/- 2ms, value: 0}") == "pass");
    CHECK(outcome("pattern: 01 02") == Containing{"expected 01 02 on LED within 1 s, but saw"});
    CHECK(outcome("{pattern: 01 00 01, each: 25ms +- 3%}") == Containing{"LED at 00 is"});
    CHECK(outcome("{pattern: 01, for: 30ms}") == Containing{"for 30 ms, but after"});
    CHECK(outcome("frequency: 12Hz +- 3%") == Containing{"Hz, outside 11.64 Hz to 12.36 Hz"});
    CHECK(outcome("{frequency: 13.3Hz +- 3%, on: LED1}") == Containing{"does not oscillate"});
    CHECK(outcome("duration: 26ms to 30ms") == Containing{"ms, outside 26 ms to 30 ms"});
    CHECK(outcome("duration: 1ms to 2ms") == Containing{"LED is still 01 after 4 ms"});
    CHECK(outcome("{duration: 1ms to 2ms, value: 80}") == Containing{"did not change to 80"});
    CHECK(outcome("{notes: A4, over: 500ms}") ==
          Containing{"expected the notes A4, but heard none"});
}

TEST_CASE("Programs are loaded and run, and their registers and memory are read") {
    const std::string table = "{load: table.bin, address: E200}, ";
    const std::string run = "load: a.asm, run: GO, stop_within: 1s, ";
    const std::string apart = table + "wait: 1ms, " + run;
    for (const Reference& reference : references_6809()) {
        Stage stage(reference);
        stage.write("a.asm",
                    " ORG $E100\nGO LDD TABLE\n LDX #TABLE\n STD SUM\n SWI\n"
                    "TABLE EQU $E200\nSUM EQU $E210\n");
        stage.write("table.bin", "\x12\x34");
        CHECK(stage.outcome(table + run +
                            "registers: {X: TABLE, A: 12, b: 34, D: 1234}, "
                            "memory: {SUM: 12 34, E200: '?? 34'}") == "pass");
        CHECK(stage.outcome(apart + "registers: {B: 35}") ==
              "fail: line 1, registers: expected B = 35, but it is 34");
        CHECK(stage.outcome("write: {E200: [56, 78]}, " + run + "memory: {SUM: 56 79}") ==
              "fail: line 1, memory: expected 56 79 at E210, but memory holds 56 78");
    }
}

TEST_CASE("A load fails on bad RAM, and reaches the monitor's own") {
    Stage faulty("d5", "ram:E001.0=1");
    faulty.write("a.asm", " ORG $E000\n FCB 0,0\n");
    CHECK(faulty.outcome("load: a.asm") == Containing{"fail: line 1, load: "});
    CHECK(faulty.outcome("write: {E001: 00}") == Containing{"fail: line 1, write: "});
    Stage stage("d5");
    stage.write("a.asm", " ORG $E43C\n FDB $1234\n");
    CHECK(stage.outcome("load: a.asm, memory: {E43C: 12 34}") == "pass");
}

TEST_CASE("Steps are repeated, and a failure names its round") {
    Stage stage("d5");
    CHECK(stage.outcome("{repeat: 2, steps: [press: 1, {repeat: 1, steps: [press: 2]}]}, "
                        "expect: '1212__'") == "pass");
    CHECK(stage.outcome("{repeat: 5, steps: [press: 7, expect: '00??__']}") ==
          Containing{"fail: line 1, expect, round 3: "});
}

TEST_CASE("The operator is asked") {
    Stage stage("d5");
    CHECK(stage.outcome("ask: Lit") == "pass");
    stage.person.answer = false;
    CHECK(stage.outcome("ask: Lit") == "fail: line 1, ask: the operator answered no: Lit");
    const scenario::Scenario asking = scenario::check_scenario(
        scenario::parse_scenario_file("steps: [ask: Lit]", "s"), *stage.reference.profile);
    CHECK(asking.needs_operator);
    CHECK(scenario::ScenarioRunner(stage.probe, stage.reference).run(asking).verdict ==
          Verdict::error);
}

TEST_CASE("Each real key must do what the probe's does") {
    for (const Reference& reference : all_references()) {
        Stage stage(reference);
        CHECK(stage.outcome("ask_keys: all") == "pass");
        CHECK(stage.person.told.size() == reference.profile->keys.size());
    }

    // The key breaks once the probe has tried its own contact.
    Stage stage("d5");
    const std::vector dead{emu::parse_fault("open:KEY_5", *stage.reference.profile)};
    stage.person.on_told = [&] { stage.probe.inject(dead); };
    CHECK(stage.outcome("{ask_keys: 4 5, within: 2s}") ==
          "fail: line 1, ask_keys: the board's own key 5 did nothing within 2 s");
    CHECK(stage.person.told.back() == "Press 5 on the board.");

    Stage slip("d5");
    slip.person.on_told = [&] {
        const emu::Contact other = find_key("6", *slip.reference.profile)->contact;
        const Time now = slip.probe.earliest_start();
        slip.probe.set_contact(now, other, true);
        slip.probe.set_contact(now + std::chrono::milliseconds(50), other, false);
    };
    CHECK(slip.outcome("ask_keys: 5") == Containing{"and the probe's gave 0125PC"});
}

TEST_CASE("A recording leaves unknown digits open, and passes on other boards") {
    Stage first("enp6809");
    const auto actions = parse_keys("E000 M 12 GO +0.1s M", *first.reference.profile);
    std::vector<Step> shown;
    drive::SessionHooks hooks;
    hooks.on_step = [&](const Step& step) { shown.push_back(step); };
    REQUIRE(drive::press_keys(first.probe, first.reference, actions, true, hooks).verdict ==
            Verdict::pass);
    const std::string text =
        scenario::recorded_scenario("it's: mine", "enp6809", first.reference, actions, shown);
    CHECK(text == Containing{"  - expect: \"E001??\"\n  - wait: 0.1s\n  - press: M\n"
                             "  - expect: \"E00012\"\n"});
    const scenario::ScenarioFile file = scenario::parse_scenario_file(text, "s");
    CHECK(file.name == "it's: mine");
    CHECK(Stage::outcome_of(Stage("enp6809", "", 7).run(file)) == "pass");
}
