#include <doctest/doctest.h>

#include <random>
#include <set>

#include "host/io/profiles/profile_file.hpp"
#include "host/model/key_script.hpp"
#include "tests/hw/monitor-d5/kit.hpp"

namespace kitrig::test {
namespace {

std::vector<std::string> d5_exercise_keys() {
    const Profile profile = profiles::load_profile("d5");
    std::vector<std::string> names;
    for (const Exercise& exercise : profile.exercises) {
        for (const KeyAction& action : parse_keys("RS " + exercise.keys, profile)) {
            names.push_back(action.name);
        }
    }
    return names;
}

// Such as "TB 0001PC".
std::set<std::string> d5_exercise_results(Kit kit) {
    std::set<std::string> results;
    for (const std::string& key : d5_exercise_keys()) {
        results.insert(key + " " + kit.type(key));
    }
    return results;
}

// Whether keys that start at any phase of the scan give PC as E7A1, `wait` after their last gap.
bool works_at_every_phase(Kit idle, const std::string& keys, KeyTiming timing, emu::Cycle wait) {
    idle.timing = timing;
    for (int phase = 0; phase < 6400; phase += 7) {
        idle.run(7);
        idle.edges.clear();
        Kit kit = idle;
        kit.type(keys);
        kit.run(wait);
        if (kit.text() != "E7A1PC") {
            return false;
        }
    }
    return true;
}

bool is_always_accepted(emu::Cycle hold, emu::Cycle gap) {
    return works_at_every_phase(Kit(), "RD E7A1 GO M", {hold, gap}, 40'000);
}

bool is_always_shown(emu::Cycle hold, emu::Cycle gap) {
    Kit kit;
    kit.type("RD E7A1 GO");
    return works_at_every_phase(kit, "M", {hold, gap}, 0);  // every digit changes
}

TEST_CASE_FIXTURE(Kit, "The D5's chips repeat at their mirrors") {
    type("E7F9 M 04 EX");
    for (const std::uint16_t address : {0xE481, 0xE4F9, 0xE581, 0xE689}) {
        CHECK(byte(address) == 0x04);
        CHECK((byte(address + 6) & 0x3F) == 0x07);
    }
    CHECK(peek(0xF800, 0x800) == peek(0xF000, 0x800));
    CHECK(board.spec().region_at(0xE73F)->name == "ACIA");
    for (const std::uint16_t address : {0x0080, 0xDFFF, 0xE500, 0xE67F, 0xE740}) {
        CHECK(board.spec().region_at(address) == nullptr);
    }
}

TEST_CASE_FIXTURE(Kit, "The D5's exercises use every key and segment, in few presses") {
    const std::vector<std::string> keys = d5_exercise_keys();
    CHECK(keys.size() <= 80);
    CHECK(std::set(keys.begin(), keys.end()).size() == board.spec().keys.size());
    Display lit(6);
    Display darkened(6);
    for (const std::string& key : keys) {
        type(key);
        const Display shown = display();
        for (std::size_t digit = 0; digit < shown.size(); ++digit) {
            darkened[digit] |= lit[digit] & ~shown[digit];
            lit[digit] |= shown[digit];
        }
    }
    CHECK(segments_text(darkened) == "7F 7F 7F 7F 7F 7F");
}

TEST_CASE("The D5's exercises get a result from every command") {
    const std::set<std::string> results = d5_exercise_results(Kit());
    for (const std::string result :
         {"GO ____FE", "M 0004F0", "GO bAd___", "FC 0004F0", "TB 0001PC", "6 __06_A", "FS 000202",
          "GO 000102", "FC 000201", "GO 0002PC", "GO __0C_A", "GO ______", "EX 0002PC", "B 00Abbb",
          "D 000dEE", "FC -_____", "0 -_____"}) {
        CHECK_MESSAGE(results.contains(result), result);
    }
}

TEST_CASE("The D5's exercises take the same path whatever it holds at power-on") {
    const auto path = [](Kit kit) {
        std::vector<std::pair<emu::Cycle, std::uint16_t>> places;
        for (const std::string& key : d5_exercise_keys()) {
            kit.type(key);
            places.emplace_back(kit.board.now(), kit.board.pc());
        }
        return places;
    };
    const auto zeroed = path(Kit());
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        CHECK(path(Kit({.power_on_seed = seed})) == zeroed);
    }
}

TEST_CASE_FIXTURE(Kit, "Only a trace counter of 15 or 16 cycles steps once in the exercises") {
    for (const int cycles : {0, 8, 14, 15, 16, 17, 21, 32, 64}) {
        const emu::Fault fault = emu::parse_fault("trace:" + std::to_string(cycles), board.spec());
        CHECK_MESSAGE(d5_exercise_results(Kit({.faults = {fault}})).contains("TB 0001PC") ==
                          (cycles == 15 || cycles == 16),
                      cycles);
    }
}

TEST_CASE_FIXTURE(Kit, "The D5's key timing holds on a clock 2 % slow, at any scan phase") {
    const emu::Cycle hold = timing.hold * 98 / 100;
    CHECK(is_always_shown(hold, timing.gap * 98 / 100));
    CHECK(is_always_accepted(hold, timing.unread_gap * 98 / 100));
}

TEST_CASE_FIXTURE(Kit, "The D5's key rate is 90 % or more of the fastest that the monitor takes") {
    constexpr emu::Cycle too_short = 1540;
    CHECK_FALSE(is_always_accepted(too_short, timing.gap));
    const auto faster = [&](emu::Cycle gap) { return (timing.hold + gap) * 9 / 10 - too_short; };
    CHECK_FALSE(is_always_shown(timing.hold, faster(timing.gap)));
    CHECK_FALSE(is_always_accepted(timing.hold, faster(timing.unread_gap)));
}

TEST_CASE_FIXTURE(Kit, "A key that bounces counts once, and the display is dark while it is down") {
    for (const emu::Cycle hold : {300, 500, 50'000}) {
        press(contact("5"), hold, 200);
    }
    CHECK(text() == "______");
    press(contact("5"), 2000, timing.gap);
    CHECK(type("6") == "0056__");
}

TEST_CASE_FIXTURE(Kit, "A key may interrupt any work of the monitor, within the monitor's stack") {
    const std::string keys = "E000 M 12 FS E010 GO GO EX RD GO 34 GO EX FS TB 5 FS GO FC";
    std::mt19937 random(2);
    for (int round = 0; round < 100; ++round) {
        // Every other key comes while the monitor is busy with the one before. EX would end that
        // work.
        bool is_early = round % 2 == 0;
        for (const KeyAction& action : parse_keys("EX " + keys, board.spec())) {
            is_early = !is_early && action.name != "EX";
            run(is_early ? static_cast<emu::Cycle>(random() % 800) : timing.gap);
            press(contact(action.name), timing.hold, 23'600);
        }
        run(timing.gap);
        REQUIRE(text() == "_____0");
        REQUIRE(peek(0xE000, 2) == Bytes{0x0F, 0x00});
        REQUIRE(byte(d5::user_a) == 0x34);
        REQUIRE(peek(d5::tape_first, 4) == Bytes(4));
        edges.clear();
    }
}

}  // namespace
}  // namespace kitrig::test
