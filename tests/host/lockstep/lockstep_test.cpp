#include <doctest/doctest.h>

#include <algorithm>
#include <functional>

#include "host/model/display_state.hpp"
#include "tests/host/lockstep/recording.hpp"
#include "tests/support/references.hpp"

using namespace kitrig;
using namespace kitrig::test;
using namespace std::chrono_literals;

namespace {

// Without it the 1987 monitor's first GO runs wild.
const std::string primed = "RESET E7AE OF E72F GO GO ESC ";

void check_verdict(const Check& check, Verdict expected) {
    INFO(check.detail);
    INFO("at " << (check.divergence ? to_seconds(check.divergence->time) : 0.0) << " s");
    CHECK(check.verdict == expected);
}

void check_seeds(const std::string& keys, RecordingSetup setup, Verdict expected, int seeds = 5) {
    for (const Reference& reference : references_6809()) {
        for (setup.seed = 1; setup.seed <= static_cast<std::uint64_t>(seeds); ++setup.seed) {
            INFO(keys << ", seed " << setup.seed);
            check_verdict(judge(reference, record(reference, keys, setup)), expected);
        }
    }
}

// Changes a healthy record, given the index of the first lit slot after 0.2 s.
void check_edit(const std::function<void(std::vector<Sample>&, std::size_t)>& edit,
                Verdict expected) {
    for (const Reference& reference : references_6809()) {
        std::vector<Sample> samples = record(reference, "RESET 8 +0.3s", {});
        const DisplayDecoder decode(reference.profile->display);
        std::size_t slot = 0;
        while (samples.at(slot).time < 200ms || segments_of(decode(samples[slot].lines)) == 0 ||
               samples.at(slot + 1).time - samples[slot].time < 500us) {
            ++slot;
        }
        edit(samples, slot);
        check_verdict(judge(reference, samples), expected);
    }
}

void flip_segment_for(std::vector<Sample>& samples, std::size_t slot, Time from, Time length) {
    const Sample lit = samples[slot];
    samples.insert(samples.begin() + static_cast<long>(slot) + 1,
                   {{lit.time + from, lit.lines ^ 0x40}, {lit.time + from + length, lit.lines}});
}

}  // namespace

TEST_CASE("a healthy board passes") {
    const std::string keys = "RESET F8FE M GO GO M ESC RD GO GO RESET 12";
    SUBCASE("at the edges of the clock's tolerance") {
        check_seeds(keys, {.clock_factor = 1.018}, Verdict::pass);
        check_seeds(keys, {.clock_factor = 0.982}, Verdict::pass);
    }
    SUBCASE("with a drifting clock") {
        check_seeds(keys, {.drift_per_second = 500e-6}, Verdict::pass);
    }
    SUBCASE("when the probe's ticks beat slowly against the scan") {
        for (int step = -100; step <= 100; ++step) {
            const double factor = 1 + step * 5e-5;
            check_seeds("RESET 1",
                        {.clock_factor = factor, .jitter = 4e-6, .samples_on_ticks = true},
                        Verdict::pass, 1);
        }
    }
    SUBCASE("with bouncing keys") {
        check_seeds(keys, {.bounces = 3}, Verdict::pass);
    }
    SUBCASE("with a capacitor on its reset pin") {
        for (const double lag : {0.12, 0.25, 0.99}) {
            check_seeds(keys, {.reset_lag = lag}, Verdict::pass, 2);
        }
    }
    SUBCASE("with keys pressed before it has left reset") {
        check_seeds("RESET 123456", {.reset_lag = 0.2, .waits_for_start = false}, Verdict::pass);
    }
    SUBCASE("with contacts that open late") {
        check_seeds(keys, {.opening_lag = 20e-6}, Verdict::pass);
    }
    SUBCASE("with keys held for seconds") {
        check_seeds("RESET 12", {.shortest_hold = 1, .longest_hold = 6}, Verdict::pass);
    }
}

TEST_CASE("either outcome passes when keys are on the edge of being accepted") {
    check_seeds("RESET 0123456789ABCDEF",
                {.shortest_hold = 0.0249,
                 .longest_hold = 0.0263,
                 .shortest_gap = 0.0249,
                 .longest_gap = 0.0258},
                Verdict::pass, 30);
}

TEST_CASE("what the reference cannot know never fails") {
    SUBCASE("unwritten RAM, shown again after RESET") {
        check_seeds("RESET E123 M GO GO M M RESET E124 M", {}, Verdict::pass);
    }
    SUBCASE("unwritten RAM, passed over too fast to see") {
        check_seeds("RESET E123 M GO GO GO GO GO M M M M +0.1s M +0.1s",
                    {.shortest_gap = 0.0256, .longest_gap = 0.028}, Verdict::pass);
    }
    SUBCASE("unwritten RAM, with a key that lands as a digit is fetched") {
        check_seeds("RESET E123 M GO GO GO GO GO GO GO GO GO GO GO GO", {}, Verdict::pass, 40);
    }
    SUBCASE("a copy of unwritten RAM") {
        check_seeds("RESET E000 MOVE E0FF MOVE E200 GO +1s M M ESC E005 M ESC E205 M", {},
                    Verdict::pass);
    }
    SUBCASE("empty addresses") {
        check_seeds("RESET 1234 M GO M GO", {}, Verdict::pass);
    }
    SUBCASE("the stack") {
        check_seeds("RESET E7C4 M GO GO GO GO GO GO GO GO GO GO GO GO GO", {}, Verdict::pass);
    }
    SUBCASE("a sum of unwritten bytes, left in a register") {
        // LDD E100; ADDD E102; SWI
        check_seeds(primed + "E000 M $FC GO E1 GO 00 GO F3 GO E1 GO 02 GO 3F ESC E000 GO +1s GO",
                    {}, Verdict::pass);
    }
    SUBCASE("a counter that a key stops") {
        // LEAX 1,X; BRA *-2
        check_seeds(primed + "E000 M 30 GO 01 GO 20 GO $FC ESC E000 GO +1s 5 +1s RD GO GO GO", {},
                    Verdict::pass);
    }
}

TEST_CASE("a RAM byte that has been shown must keep its value") {
    for (const Reference& reference : references_6809()) {
        // Two boards that differ only in their RAM, the second taking over at RESET.
        std::vector<Sample> samples = record(reference, "RESET E123 M +1s", {.seed = 1});
        const Time joint = samples.back().time;
        for (const std::uint64_t seed : {1, 2}) {
            std::vector<Sample> both = samples;
            for (Sample sample : record(reference, "RESET E123 M", {.seed = seed})) {
                sample.time += joint;
                if (sample.contacts != 0 && both.size() == samples.size()) {
                    both.push_back({joint, sample.lines, sample.contacts});
                }
                if (both.size() > samples.size()) {
                    both.push_back(sample);
                }
            }
            check_verdict(judge(reference, both), seed == 1 ? Verdict::pass : Verdict::fail);
        }
    }
}

TEST_CASE("faults fail") {
    for (const char* fault : {"stuck:PA2=0", "stuck:PA6=1", "stuck:PB3=1", "bridge:PA1,PA2",
                              "open:KEY_5", "closed:KEY_9", "ram:E000.4=0"}) {
        INFO(fault);
        check_seeds("RESET 4567 E000 M 12 GO M", {.faults = {fault}}, Verdict::fail);
    }
}

TEST_CASE("one wrong slot fails, and a spike does not") {
    check_edit([](auto& samples, auto slot) { samples[slot].lines ^= 0x40; }, Verdict::fail);
    check_edit([](auto& samples, auto slot) { flip_segment_for(samples, slot, 200us, 50us); },
               Verdict::fail);
    check_edit([](auto& samples, auto slot) { flip_segment_for(samples, slot, 200us, 4us); },
               Verdict::pass);
    check_edit(
        [](auto& samples, auto slot) {
            for (Time from = 400us; from > 0us; from -= 20us) {
                flip_segment_for(samples, slot, from, 8us);
            }
        },
        Verdict::fail);
}

TEST_CASE("a spike that holds back the start of one slot passes, and several do not") {
    const auto hold_back = [](std::vector<Sample>& samples, std::size_t slot) {
        samples.at(slot).time += 16us;
    };
    check_edit([](auto& samples, auto slot) { samples[slot].time += 10us; }, Verdict::pass);
    check_edit(
        [&](auto& samples, auto first) {
            for (std::size_t slot = first; slot < first + 200; ++slot) {
                if (samples.at(slot).lines == samples[first].lines) {
                    hold_back(samples, slot);
                }
            }
        },
        Verdict::fail);
}

TEST_CASE("a slot that lasts 20 us too long fails") {
    check_edit(
        [](auto& samples, auto slot) {
            for (std::size_t index = slot + 1; index < samples.size(); ++index) {
                samples[index].time += 20us;
            }
        },
        Verdict::fail);
}

TEST_CASE("a wrong clock fails and the message names --clock") {
    for (const Reference& reference : references_6809()) {
        for (const double factor : {0.5, 0.9, 0.977, 1.023, 2.0}) {
            const Check check =
                judge(reference, record(reference, "RESET +0.2s", {.clock_factor = factor}));
            check_verdict(check, Verdict::fail);
            CHECK(check.detail.find("--clock") != std::string::npos);
            CHECK(check.divergence.value().reference_code.empty());
            CHECK(check.measurements.at(0).value == doctest::Approx(2e6 * factor).epsilon(1e-3));
        }
    }
}

TEST_CASE("a failure names its step and both displays") {
    for (const Reference& reference : references_6809()) {
        const Check check = judge(reference, record(reference, "RESET 1 E000 OF E001 GO GO M",
                                                    {.faults = {"ram:E000.0=1"}}));
        REQUIRE(check.divergence);
        const Divergence& divergence = check.divergence.value();
        CHECK(divergence.step == check.steps.size());
        CHECK(divergence.key == check.steps.back().label);
        CHECK(glyph_text(divergence.expected) == "E00000");
        CHECK(glyph_text(divergence.observed) == "E00001");
        CHECK(reference.profile->monitor_rom.contains(divergence.reference_pc));
        CHECK(glyph_text(check.steps.at(1).expected) == "0001__");
        CHECK(glyph_text(check.steps.at(1).observed) == "0001__");
    }
}

TEST_CASE("no verdict without a lock") {
    SUBCASE("RESET is never pressed") {
        check_seeds("12", {}, Verdict::error, 1);
    }
    SUBCASE("the board starts later than the profile allows") {
        for (const Reference& reference : references_6809()) {
            const Check check = judge(reference, record(reference, "RESET 1", {.reset_lag = 1.4}));
            check_verdict(check, Verdict::error);
            CHECK(check.detail.find("reset_timing") != std::string::npos);
        }
    }
    SUBCASE("the lines are sampled too slowly to tell a slot from a ghost") {
        for (const Reference& reference : references_6809()) {
            const RecordingSetup setup{
                .faults = {"open:KEY_5"}, .jitter = 100e-6, .samples_on_ticks = true};
            CHECK(judge(reference, record(reference, "RESET 456", setup), 200us).verdict !=
                  Verdict::pass);
        }
    }
    SUBCASE("a program jumps through an empty address, whenever its key lands") {
        // JMP [$0100]
        const std::string keys = primed + "E000 M 6E GO 9F GO 01 GO 00 ESC E000 GO 1 2 RESET 3";
        for (const Reference& reference : references_6809()) {
            for (std::uint64_t seed = 1; seed <= 10; ++seed) {
                const Check check = judge(reference, record(reference, keys, {.seed = seed}));
                INFO("seed " << seed << ": " << check.detail);
                CHECK(check.verdict != Verdict::fail);
            }
        }
    }
    SUBCASE("the reference meets an undefined opcode") {
        for (const Reference& reference : references_6809()) {
            const Check check =
                judge(reference, record(reference, primed + "E010 M 01 ESC E010 GO", {}));
            check_verdict(check, Verdict::error);
            CHECK(check.detail.find("E010") != std::string::npos);
        }
    }
    SUBCASE("a program runs into unwritten RAM") {
        for (const Reference& reference : references_6809()) {
            for (std::uint64_t seed = 1; seed <= 10; ++seed) {
                const auto samples = record(reference, primed + "E100 GO +0.1s 1", {.seed = seed});
                CHECK(judge(reference, samples).verdict != Verdict::fail);
            }
        }
    }
}
