#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

#include "host/io/profiles/profile_file.hpp"
#include "host/model/key_script.hpp"
#include "tests/emu/board/press_key.hpp"
#include "tests/support/monitors.hpp"

using namespace kitrig;
using namespace kitrig::emu;

namespace {

std::vector<std::string> exercise_presses(const Profile& profile) {
    std::vector<std::string> names;
    for (const Exercise& exercise : profile.exercises) {
        for (const KeyAction& action : parse_keys("RESET " + exercise.keys, profile)) {
            names.push_back(action.name);
        }
    }
    return names;
}

struct ExerciseRun {
    std::vector<Display> displays;
    std::vector<std::pair<Cycle, std::uint16_t>> places;  // where the CPU is after each key
    std::set<std::string> results;                        // such as "GO E541PC"
};

struct ExerciseBench {
    ExerciseRun run(const BoardOptions& options = {}) const {
        Board board(profile, rom, options);
        ExerciseRun seen;
        for (const std::string& key : exercise_presses(*profile)) {
            seen.displays.push_back(test::press_key(board, key, profile->key_timing));
            seen.places.emplace_back(board.now(), board.pc());
            seen.results.insert(key + " " + glyph_text(seen.displays.back()));
        }
        return seen;
    }

    std::shared_ptr<const Profile> profile;
    std::vector<std::uint8_t> rom;
};

std::vector<ExerciseBench> exercise_benches() {
    std::vector<ExerciseBench> benches;
    for (const auto& rom : test::monitors_6809()) {
        benches.push_back({test::profile_6809(), rom});
    }
    return benches;
}

}  // namespace

TEST_CASE("The exercises press every key, in few presses") {
    const Profile profile = profiles::load_profile("enp6809");
    const std::vector<std::string> presses = exercise_presses(profile);
    CHECK(presses.size() <= 80);
    CHECK(std::set(presses.begin(), presses.end()).size() == profile.keys.size());
}

TEST_CASE("The exercises light and darken every segment, and every command gives its result") {
    for (const ExerciseBench& bench : exercise_benches()) {
        const ExerciseRun run = bench.run();
        Display lit(6);
        Display darkened(6);
        for (const Display& display : run.displays) {
            for (std::size_t digit = 0; digit < display.size(); ++digit) {
                darkened[digit] |= lit[digit] & ~display[digit];
                lit[digit] |= display[digit];
            }
        }
        CHECK(segments_text(darkened) == "7F 7F 7F 7F 7F 7F");
        for (const std::string result :
             {"GO E53FbL", "M E7bC00", "C E7bd2C", "ESC E5CP__", "FU ____FU", "9 E540PC",
              "PB E541PC", "PB E541b0", "GO E541PC", "RD E541PC", "GO E54048", "M E53F5d"}) {
            CHECK_MESSAGE(run.results.contains(result), result);
        }
        CHECK(
            run.results.contains(bench.rom == test::our_monitor_6809() ? "6 0126_d" : "6 0412_d"));
    }
}

TEST_CASE("The exercises edit a register on a monitor that can") {
    auto benches = exercise_benches();
    CHECK(benches.front().run().results.contains("6 0126_d"));
    if (benches.size() == 1) {
        return;
    }
    benches[1].rom[0xF9FE - 0xF800] =
        0x09;  // the branch that falls one byte short in the 1987 PROM
    const ExerciseRun run = benches[1].run();
    CHECK(run.results.contains("6 4126_d"));
    CHECK(run.results.contains("M E53F5d"));
}

TEST_CASE("The exercises take the same path whatever the board holds at power-on") {
    for (const ExerciseBench& bench : exercise_benches()) {
        const ExerciseRun zeroed = bench.run();
        for (std::uint64_t seed = 1; seed <= 10; ++seed) {
            CAPTURE(seed);
            CHECK(bench.run({.power_on_seed = seed}).places == zeroed.places);
        }
    }
}

TEST_CASE("The exercises show a wrong trace counter on the display, and accept a right one") {
    for (const ExerciseBench& bench : exercise_benches()) {
        const auto steps_once = [&](const std::string& fault) {
            const ExerciseRun run = bench.run({.faults = {parse_fault(fault, *bench.profile)}});
            return run.results.contains("PB E541PC");
        };
        for (const std::string fault :
             {"trace:0", "trace:16", "trace:30", "trace:33", "trace:64"}) {
            CHECK_MESSAGE(!steps_once(fault), fault);
        }
        CHECK(steps_once("trace:31"));
    }
}

TEST_CASE("The key timing leaves every display readable on a clock 2 % off, at any scan phase") {
    for (const ExerciseBench& bench : exercise_benches()) {
        const std::vector<std::string> presses = exercise_presses(*bench.profile);
        const std::vector<Display> expected = bench.run().displays;
        const KeyTiming nominal = bench.profile->key_timing;
        std::mt19937 random(1);
        for (const Cycle percent : {98, 98, 98, 98, 98, 98, 102}) {
            const KeyTiming timing{nominal.hold * percent / 100, nominal.gap * percent / 100};
            Board board(bench.profile, bench.rom);
            std::vector<Edge> edges;
            for (std::size_t index = 0; index < presses.size(); ++index) {
                CAPTURE(index);
                REQUIRE(test::press_key(board, presses[index], timing) == expected[index]);
                board.run_until(board.now() + static_cast<Cycle>(random() % 12185), edges);
            }
        }
    }
}
