#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "host/checks/replay/capture_judge.hpp"
#include "host/io/captures/sample_period.hpp"
#include "tests/host/lockstep/recording.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/references.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

// A recording of one board, to be spoilt as an analyser or its user might.
struct Capture {
    Capture(const Reference& board, const std::string& keys, const RecordingSetup& setup = {})
        : reference(board), samples(record(board, keys, setup)) {}

    emu::Contacts bit(const std::string& key) const {
        return key == "RESET" ? emu::contact_bit(emu::reset_contact)
                              : emu::contact_bit(reference.profile->find_key(key)->contact);
    }

    Time closing_of(const std::string& key) const {
        const auto is_closed = [&](const Sample& each) { return (each.contacts & bit(key)) != 0; };
        return std::ranges::find_if(samples, is_closed)->time;
    }

    Capture& flip(const std::string& key, Time from, Time length) {
        for (const Time time : {from, from + length}) {
            const auto after = std::ranges::upper_bound(samples, time, {}, &Sample::time);
            if (after != samples.end()) {
                samples.insert(after, {time, (after - 1)->lines, (after - 1)->contacts});
            }
        }
        for (Sample& sample : samples) {
            sample.contacts ^= sample.time >= from && sample.time < from + length ? bit(key) : 0;
        }
        return *this;
    }

    Capture& invert(const std::string& key) { return flip(key, 0s, 1h); }

    Capture& unwire(emu::Contacts contacts) {
        wired &= ~contacts;
        for (Sample& sample : samples) {
            sample.contacts &= wired;
        }
        return *this;
    }

    // Samples every `period`, and rounds the times to microseconds.
    Capture& resample(Time period) {
        std::vector<Sample> taken;
        for (Sample sample : samples) {
            sample.time = std::chrono::round<std::chrono::microseconds>(
                (sample.time + period - 1ns) / period * period);
            if (!taken.empty() && taken.back().time == sample.time) {
                taken.pop_back();
            }
            taken.push_back(sample);
        }
        samples = taken;
        jitter = std::max(jitter, captures::infer_sample_period(samples, 1us));
        return *this;
    }

    Check check() const {
        auto next = samples.begin();
        const auto source = [&](Sample& sample) {
            const bool has_more = next != samples.end();
            if (has_more) {
                sample = *next++;
            }
            return has_more;
        };
        captures::ContactFilter filter(source, replay::longest_doubtful_pulse(*reference.profile));
        replay::CaptureJudge judge(reference, jitter, wired);
        for (captures::FilteredSample sample; filter.next(sample);) {
            judge.feed(sample);
        }
        return judge.finish();
    }

    // Such as "pass: 96 digit slots agree with the reference".
    std::string result() const {
        const Check made = check();
        return std::string(verdict_name(made.verdict)) + ": " + made.detail;
    }

    Reference reference;
    std::vector<Sample> samples;
    emu::Contacts wired = ~emu::Contacts{0};
    Time jitter = 4us;
};

const Containing passes{"pass: "};
const Containing fails{"fail: "};

template <typename Test>
void for_each_monitor(const Test& test) {
    std::vector<Reference> references = all_references();
    if (const auto path = genuine_rom("d5bug.bin")) {
        const auto d5 = references.back().profile;
        references.push_back({d5, images::load_rom(*path, *d5)});
    }
    for (std::size_t index = 0; index < references.size(); ++index) {
        INFO("monitor ", index, " on ", references[index].profile->name);
        test(references[index]);
    }
}

TEST_CASE("a spike on a key or RESET, closed or open, fails no board") {
    for_each_monitor([](const Reference& reference) {
        for (const int bounces : {0, 2}) {
            const Capture clean(reference, "RESET 3 A", {.bounces = bounces});
            const Time reset = clean.closing_of("RESET");
            const Time key = clean.closing_of("3");
            for (const Time length : {Time(40ns), Time(15us), Time(300us), Time(1100us)}) {
                INFO(bounces, " bounces, ", length.count(), " ns");
                Capture noisy = clean;
                noisy.flip("RESET", 2ms, length).flip("RESET", reset + 9ms, length);
                noisy.flip("RESET", key - 9ms, length).flip("7", key - 9ms, length);
                noisy.flip("3", key + 15ms, length).flip("3", clean.closing_of("A") - 4ms, length);
                CHECK(noisy.result() == passes);
            }
        }
    });
}

TEST_CASE("a burst of spikes just after RESET opens fails no board") {
    for_each_monitor([](const Reference& reference) {
        Capture capture(reference, "RESET 3");
        const Time opening = capture.closing_of("RESET") + 20ms;
        capture.flip("RESET", opening + 2ms, 200us).flip("RESET", opening + 3ms, 100us);
        CHECK(capture.result() == passes);
    });
}

TEST_CASE("a short pulse that the board did see is believed") {
    const RecordingSetup taps{.shortest_hold = 1.1e-3, .longest_hold = 1.2e-3};
    const Reference& d5 = all_references().back();
    CHECK(Capture(d5, "RESET 1 2 3", taps).result() == passes);

    Capture mixed(d5, "RESET 1 +400ms", taps);
    CHECK(mixed.flip("RESET", 400ms, 100us).result() == passes);
}

TEST_CASE("a spike that looks like bounce fails no board") {
    for_each_monitor([](const Reference& reference) {
        for (const int bounces : {0, 3}) {
            const Capture clean(reference, "RESET 3 +3s A", {.bounces = bounces});
            for (const std::string key : {"3", "A"}) {
                INFO(bounces, " bounces, key ", key);
                const Time closing = clean.closing_of(key);
                CHECK(Capture(clean).flip(key, closing - 1400us, 1200us).result() == passes);
                CHECK(Capture(clean).flip(key, closing - 4ms, 300us).result() == passes);
            }
        }
    });
}

TEST_CASE("a dead key that bounces still fails") {
    for_each_monitor([](const Reference& reference) {
        const RecordingSetup setup{.faults = {"open:KEY_A"}, .bounces = 4};
        CHECK(Capture(reference, "RESET 3 A", setup).result() == fails);
    });
}

TEST_CASE("a spike hides no fault") {
    for_each_monitor([](const Reference& reference) {
        Capture capture(reference, "RESET 3 A", {.faults = {"open:KEY_A"}});
        capture.flip("RESET", capture.closing_of("A") - 9ms, 1us);
        const Check check = capture.check();
        CHECK((check.verdict == Verdict::fail));
        CHECK(check.divergence.value().key == "A");
    });
}

TEST_CASE("a wire that is upside down is named, whether or not its key is pressed") {
    for_each_monitor([](const Reference& reference) {
        for (const std::string key : {"RESET", "3", "GO"}) {
            CHECK(Capture(reference, "RESET 3 A").invert(key).result() ==
                  Containing{fmt::format("--channels KEY_{0}=/KEY_{0}", key)});
        }
    });
    captures::ChannelMap channels;
    channels.add("D7=KEY_RESET,D6=/KEY_1", *profile_6809());
    CHECK(channels.flipped_pair("KEY_RESET", *profile_6809()) == "D7=/KEY_RESET");
    CHECK(channels.flipped_pair("KEY_1", *profile_6809()) == "D6=KEY_1");
}

TEST_CASE("a board that goes on scanning with RESET held does not pass") {
    for_each_monitor([](const Reference& reference) {
        const Capture running(reference, "RESET 3 +600ms");
        const auto held_for = [&](Time length) {
            return Capture(running)
                .flip("RESET", running.samples.back().time - length, 1h)
                .result();
        };
        CHECK(held_for(100ms) == Containing{"fail: RESET closes after"});
        CHECK(held_for(10ms) == Containing{"record until well after RESET has opened"});
        CHECK(held_for(550ms) == Containing{"check the analyser's lead on KEY_RESET"});
    });
}

TEST_CASE("a board that stops with RESET held to the end passes") {
    for_each_monitor([](const Reference& reference) {
        Capture capture(reference, "RESET 3 +200ms RESET");
        const auto last = std::ranges::find_if(
            capture.samples.rbegin(), capture.samples.rend(),
            [](const Sample& each) { return lockstep::holds_reset(each.contacts); });
        capture.samples.erase(last.base(), capture.samples.end());
        Sample end = capture.samples.back();
        end.time += 100ms;
        capture.samples.push_back(end);
        CHECK(capture.result() == passes);
    });
}

TEST_CASE("a dead key that is held for most of the capture is not taken for an inverted one") {
    const RecordingSetup setup{.faults = {"open:KEY_3"}, .shortest_hold = 1, .longest_hold = 1};
    CHECK(Capture(all_references().front(), "RESET 3", setup).result() == fails);
}

TEST_CASE("a key that is pressed but has no wire gives no verdict") {
    for_each_monitor([](const Reference& reference) {
        for (const std::string key : {"E", "0", "M", "GO"}) {
            for (const double gap : {0.01, 0.05}) {
                INFO(key, " after ", gap, " s");
                Capture capture(reference, "RESET E 1 0 2 +40ms M GO +40ms",
                                {.shortest_gap = gap, .longest_gap = gap});
                const std::string result = capture.unwire(capture.bit(key)).result();
                if (gap > 0.04 || !result.starts_with("pass")) {
                    CHECK(result == Containing{"has none for " + key + ")"});
                }
            }
        }
    });
}

TEST_CASE("wires for the pressed keys are enough to pass a board, and to fail one") {
    for_each_monitor([](const Reference& reference) {
        for (const std::string fault :
             {"", "open:KEY_A", "stuck:PA2=0", "stuck:PA1=1", "clock:1.1"}) {
            INFO(fault);
            RecordingSetup setup;
            setup.faults.assign(fault.empty() ? 0 : 1, fault);
            setup.clock_factor = fault.starts_with("clock") ? 1.1 : 1;
            Capture capture(reference, "RESET 5 A 1", setup);
            capture.unwire(
                ~(capture.bit("RESET") | capture.bit("5") | capture.bit("A") | capture.bit("1")));
            CHECK(capture.result() == (fault.empty() ? passes : fails));
        }
    });
}

TEST_CASE("slow sampling neither passes a faulty board nor fails a healthy one") {
    for_each_monitor([](const Reference& reference) {
        const Capture healthy(reference, "RESET 3 A");
        const Capture faulty(reference, "RESET 3 A", {.faults = {"open:KEY_A"}});
        for (const int hertz : {250'000, 48'000, 20'000, 12'000, 6'250, 3'000, 1'000, 200}) {
            INFO(hertz, " Hz");
            const Time period = Time(1s) / hertz;
            CHECK((Capture(faulty).resample(period).check().verdict != Verdict::pass));
            CHECK(Capture(healthy).resample(period).result() ==
                  (hertz >= 20'000 ? passes : Containing{hertz > 6'250 ? "" : "too slowly"}));
            CHECK((Capture(healthy).resample(period).check().verdict != Verdict::fail));
        }
    });
}

TEST_CASE("slow sampling is named, and not the unknown memory that it hides") {
    for_each_monitor([](const Reference& reference) {
        const Capture healthy(reference, "RESET E 1 0 2 M GO GO");
        for (const int hertz : {12'000, 8'000, 5'000, 4'000, 2'000, 1'000}) {
            const std::string result = Capture(healthy).resample(Time(1s) / hertz).result();
            INFO(hertz, " Hz");
            if (hertz < 8'000 || !result.starts_with("pass")) {
                CHECK(result == Containing{"error: sampled too slowly"});
            }
        }
    });
}

TEST_CASE("the sample period of a short capture is found") {
    Capture capture(all_references().front(), "RESET");
    capture.resample(160us);
    CHECK(captures::infer_sample_period(std::span(capture.samples).first(12), 1us) == 160us);
}

TEST_CASE("a capture that lies mostly before its first RESET does not pass") {
    const Reference& reference = all_references().front();
    CHECK(Capture(reference, "1 2 RESET").result() == Containing{"error: too little was judged"});
    CHECK(Capture(reference, "+1s RESET 1").flip("RESET", 5ms, 1us).result() ==
          Containing{"error: too little was judged"});
    CHECK(Capture(reference, "+200ms RESET 1 2 3").result() == passes);
    CHECK(Capture(reference, "+1s RESET 1", {.faults = {"open:KEY_1"}}).result() == fails);
}

TEST_CASE("the CPU may leave reset up to 1 s late, and beyond that reset_timing is named") {
    for_each_monitor([](const Reference& reference) {
        for (const double lag : {0.25, 0.99, 1.3}) {
            CHECK(Capture(reference, "RESET 3", {.reset_lag = lag}).result() ==
                  (lag < 1 ? passes : Containing{"release_delay in the profile's reset_timing"}));
        }
    });
}

}  // namespace
}  // namespace kitrig::test
