#include <doctest/doctest.h>

#include <random>
#include <utility>

#include "tests/firmware/chip_rig.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;

// Lines that change every `period`, which should be no multiple of the probe's tick. Each change
// is on one port, since the probe may see two ports change a tick apart.
struct Waveform {
    Time period;
    int ports = 2;

    emu::Lines level(std::int64_t step) const {
        emu::Lines lines = 0;
        for (int port = 0; port < ports; ++port) {
            lines |= static_cast<emu::Lines>((step + port) / ports * 37 & 0xFF) << (8 * port);
        }
        return lines & (emu::port_lines | emu::aux_lines);
    }
    emu::Lines operator()(Time time) const { return level(time / period); }
};

void check_edges(const ChipRig& rig, const Waveform& waveform) {
    std::int64_t step = 0;
    std::int64_t wrong_levels = 0;
    Time worst{0};
    for (const Sample& sample : rig.samples) {
        if (sample.lines != waveform.level(step)) {
            ++step;
            wrong_levels += sample.lines == waveform.level(step) ? 0 : 1;
            worst = std::max(worst, std::chrono::abs(sample.time - step * waveform.period));
        }
    }
    CHECK(wrong_levels == 0);
    CHECK(step >= rig.samples.back().time / waveform.period - 1);
    CHECK(worst.count() <= rig.probe->info().jitter.count());
    CHECK(std::is_sorted(rig.samples.begin(), rig.samples.end(),
                         [](const Sample& a, const Sample& b) { return a.time < b.time; }));
}

// Gives the reported changes, having held them against what the switches did.
std::vector<Sample> checked_contact_changes(const ChipRig& rig) {
    std::vector<Sample> changes;
    for (const Sample& sample : rig.samples) {
        if (sample.contacts != (changes.empty() ? 0 : changes.back().contacts)) {
            changes.push_back(sample);
        }
    }
    const std::vector<Sample>& truth = rig.chip.wiring.contact_changes;
    REQUIRE(changes.size() == truth.size());
    int wrong_states = 0;
    Time worst{0};
    for (std::size_t index = 0; index < truth.size(); ++index) {
        wrong_states += changes[index].contacts == truth[index].contacts ? 0 : 1;
        worst = std::max(worst, std::chrono::abs(changes[index].time - truth[index].time));
    }
    CHECK(wrong_states == 0);
    CHECK(worst.count() < 1000);
    return changes;
}

ContactPattern random_pattern(Time start, emu::Contact contact, Time symbol, int count) {
    std::mt19937 random(count);
    ContactPattern pattern{start, contact, symbol, {}};
    for (int index = 0; index < count; ++index) {
        pattern.closed.push_back(random() % 2 == 0);
    }
    return pattern;
}

void check_played_on_time(const ChipRig& rig, const ContactPattern& pattern) {
    const std::vector<Sample> changes = checked_contact_changes(rig);
    std::size_t seen = 0;
    Time worst{0};
    for (std::size_t index = 0; index < pattern.closed.size(); ++index) {
        if (pattern.closed[index] != (index > 0 && pattern.closed[index - 1])) {
            const Time due = pattern.start + static_cast<int>(index) * pattern.symbol;
            worst = std::max(worst, std::chrono::abs(changes.at(seen++).time - due));
        }
    }
    CHECK(seen == changes.size());
    CHECK(worst.count() < 5000);
}

}  // namespace

TEST_CASE("edge times keep to the declared bound across a wrap of the 16-bit tick") {
    ChipRig rig;
    const Waveform waveform{166'007ns};
    rig.chip.wiring.lines = waveform;
    rig.connect();
    CHECK(rig.probe->info().jitter <= 4us);
    for (Time until = 50ms; until <= 900ms; until += 50ms) {
        rig.read_until(until);
        CHECK(rig.samples.back().time >= until);
        CHECK(rig.chip.control({0x80, 6, 0x0200, 0, 255}, {}));
    }
    check_edges(rig, waveform);
}

TEST_CASE("40,000 edges a second are sustained on both banks while a pattern plays") {
    ChipRig rig;
    const Waveform waveform{24'993ns, 3};
    rig.chip.wiring.lines = waveform;
    rig.connect({.senses_aux = true});
    const auto pattern = random_pattern(rig.probe->earliest_start(), 30, 100us, 3000);
    rig.probe->play(pattern);
    rig.play_out();
    check_edges(rig, waveform);
    check_played_on_time(rig, pattern);
}

TEST_CASE("with a real chip's interrupt timing, times keep to the bound and nothing is lost") {
    ChipRig rig{BareChip(std::make_shared<ScriptedWiring>(), BareChip::InterruptTiming::real_chip)};
    const Waveform waveform{49'993ns, 3};
    rig.chip.wiring.lines = waveform;
    rig.connect({.senses_aux = true});
    const auto pattern = random_pattern(rig.probe->earliest_start(), 30, 40us, 10'000);
    rig.probe->play(pattern);
    rig.play_out();
    check_edges(rig, waveform);
    check_played_on_time(rig, pattern);
}

TEST_CASE("a real chip samples five cycles later when it wakes from sleep") {
    using Timing = BareChip::InterruptTiming;
    // The chip is mostly asleep, so the median is the delay from sleep.
    const auto cost_of_waking = [](Timing timing) {
        ChipRig rig{BareChip(std::make_shared<ScriptedWiring>(), timing)};
        std::vector<Time> delays;
        Time last = -1s;
        rig.chip.wiring.lines = [&](Time now) {
            // Only the first of each tick's reads.
            if (now - std::exchange(last, now) > 3us) {
                delays.push_back((now + 3us) % 6250ns);
            }
            return emu::Lines{0};
        };
        rig.connect();
        rig.read_until(20ms);
        rig.probe.reset();
        std::sort(delays.begin(), delays.end());
        CHECK(delays.back() - delays.front() <= 313ns);
        return delays[delays.size() / 2] - delays.front();
    };
    CHECK(cost_of_waking(Timing::simavr) <= 63ns);
    CHECK(cost_of_waking(Timing::real_chip) >= 312ns);
}

TEST_CASE("a host that stalls for 50 ms at display rates loses nothing") {
    ChipRig rig;
    const Waveform waveform{166'007ns};
    rig.chip.wiring.lines = waveform;
    rig.connect();
    rig.read_until(20ms);
    rig.chip.run_for(50ms);
    rig.read_until(150ms);
    check_edges(rig, waveform);
}

TEST_CASE("every contact closes and opens on the tick nearest to its time") {
    ChipRig rig;
    rig.connect();
    const Time start = rig.probe->earliest_start();
    const auto due = [&](int change) { return start + change * 1'001'700ns; };
    for (int change = 0; change < 2 * emu::contact_count; ++change) {
        rig.probe->set_contact(due(change), change % emu::contact_count,
                               change < emu::contact_count);
    }
    rig.play_out();
    const std::vector<Sample> changes = checked_contact_changes(rig);
    REQUIRE(changes.size() == 2 * emu::contact_count);
    emu::Contacts expected = 0;
    for (int change = 0; change < 2 * emu::contact_count; ++change) {
        expected ^= emu::contact_bit(change % emu::contact_count);
        CHECK(changes[change].contacts == expected);
        CHECK(std::chrono::abs(changes[change].time - due(change)).count() <= 3150);
    }
}

TEST_CASE("a late change is reported at its true time, and the next keeps its distance") {
    ChipRig rig;
    rig.connect();
    rig.read_until(30ms);
    rig.probe->set_contact(5ms, 3, true);
    rig.probe->set_contact(25ms, 3, false);
    rig.play_out();
    const Time on_time = rig.probe->earliest_start();
    rig.probe->set_contact(on_time, 3, true);
    rig.probe->set_contact(on_time, 9, true);
    rig.play_out();
    const std::vector<Sample> changes = checked_contact_changes(rig);
    REQUIRE(changes.size() == 4);
    CHECK(changes[0].time > 30ms);
    CHECK(changes[1].time - changes[0].time == 20ms);
    CHECK(std::chrono::abs(changes[2].time - on_time) < 4us);
    CHECK(changes[3].time - on_time < 500us);
}

TEST_CASE("long patterns play without a gap beside a scanning display") {
    const std::pair<Time, int> cases[] = {{25us, 16'001}, {33'333ns, 6000}, {5ms, 40}};
    for (const auto& symbol_and_count : cases) {
        ChipRig rig;
        const Waveform waveform{166'007ns};
        rig.chip.wiring.lines = waveform;
        rig.connect();
        const auto pattern = random_pattern(rig.probe->earliest_start(), 7, symbol_and_count.first,
                                            symbol_and_count.second);
        rig.probe->play(pattern);
        rig.play_out();
        check_played_on_time(rig, pattern);
        check_edges(rig, waveform);
    }
}

TEST_CASE("a contact can change on every one of the shortest symbols") {
    ChipRig rig;
    const Waveform waveform{166'007ns, 3};
    rig.chip.wiring.lines = waveform;
    rig.connect({.senses_aux = true});
    ContactPattern pattern{rig.probe->earliest_start(), 0, rig.probe->info().shortest_symbol, {}};
    for (int index = 0; index < 8000; ++index) {
        pattern.closed.push_back(index % 2 == 0);
    }
    rig.probe->play(pattern);
    rig.play_out();
    check_played_on_time(rig, pattern);
    check_edges(rig, waveform);
}

}  // namespace kitrig
