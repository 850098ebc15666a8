#include <doctest/doctest.h>

#include <algorithm>

#include "host/checks/replay/recording_judge.hpp"
#include "host/checks/validation/validate.hpp"
#include "host/drive/keylink/transfer.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/noisy_probe.hpp"
#include "tests/support/references.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

// What the probe gave to a run that used the link.
struct LinkRecording {
    explicit LinkRecording(Reference board) : reference(std::move(board)) {}

    drive::SessionHooks hooks() {
        return {.on_sample = [this](const Sample& sample) { samples.push_back(sample); }};
    }

    LinkRecording& dump(const sim::BoardSetup& setup, emu::AddressRange range) {
        sim::ModelProbe probe(setup);
        drive::Session session(probe, reference, hooks());
        emu::MemoryImage dumped;
        CHECK(keylink::dump_memory(session, range, dumped).verdict == Verdict::pass);
        return *this;
    }

    // Such as "pass: 96 digit slots agree with the reference".
    std::string result(Time jitter = 4us) const {
        auto next = samples.begin();
        const auto source = [&](Sample& sample) {
            const bool has_more = next != samples.end();
            sample = has_more ? *next++ : sample;
            return has_more;
        };
        captures::ContactFilter filter(source, replay::longest_doubtful_pulse(*reference.profile));
        replay::RecordingJudge judge(reference, jitter, ~emu::Contacts{0});
        for (captures::FilteredSample sample; filter.next(sample);) {
            judge.feed(sample);
        }
        Report report;
        report.checks = judge.finish();
        CHECK(judge.has_judged_link());
        const Check* check = report.deciding_check();
        return check != nullptr ? verdict_name(check->verdict) + (": " + check->detail) : "pass: ";
    }

    // The sample that is `count` changes of the lines before the last press of RESET.
    std::vector<Sample>::iterator before_last_reset(int count) {
        auto sample = std::find_if(samples.rbegin(), samples.rend(), [](const Sample& each) {
            return lockstep::holds_reset(each.contacts);
        });
        while (lockstep::holds_reset(sample->contacts) || count > 0) {
            ++sample;
            count -= sample->lines != (sample + 1)->lines ? 1 : 0;
        }
        return sample.base() - 1;
    }

    Reference reference;
    std::vector<Sample> samples;
};

const Containing link_passes{"pass: "};
const Containing link_fails{"fail: in exchange"};

emu::AddressRange start_of_prom(const Reference& reference) {
    return {reference.profile->monitor_rom.first, 64};
}

std::string validate_and_replay(const Reference& reference, const std::string& fault,
                                Verdict live) {
    LinkRecording recording(reference);
    sim::ModelProbe probe(bench_for(reference, {fault}));
    Report report;
    validation::validate(probe, validation::ValidationPlan(reference), recording.hooks(), report);
    CHECK(report.verdict() == live);
    return recording.result();
}

TEST_CASE("a dump of the PROM, of unknown RAM or of an empty socket passes on a rough bench") {
    for (const Reference& reference : all_references()) {
        const emu::Region& socket = *reference.profile->find_region(emu::Device::empty_socket);
        std::uint64_t seed = 0;
        for (const emu::AddressRange range :
             {start_of_prom(reference), {0xE000, 64}, {socket.range.first, 64}}) {
            sim::BoardSetup setup = bench_for(reference, {}, ++seed);
            setup.rough = true;
            CHECK(LinkRecording(reference).dump(setup, range).result() == link_passes);
        }
    }
}

TEST_CASE("a dump that holds a wrong byte under a sound CRC fails") {
    const Reference& reference = all_references().front();
    CHECK(LinkRecording(reference)
              .dump(bench_for(reference, {"rom:FFF0.3"}), {0xFFE0, 32})
              .result() == link_fails);
}

TEST_CASE("one wrong nibble that the host did not ask for again fails, even of unknown RAM") {
    for (const Reference& reference : all_references()) {
        for (const emu::AddressRange range : {start_of_prom(reference), {0xE000, 64}}) {
            LinkRecording recording(reference);
            auto sample = recording.dump(bench_for(reference), range).before_last_reset(40);
            for (const emu::Lines nibble = sample->lines; sample->lines == nibble; ++sample) {
                sample->lines ^= 0x02;
            }
            CHECK(recording.result() == link_fails);
        }
    }
}

TEST_CASE("a recording that ends in a reply, or is too coarse for one, gives no verdict") {
    const Reference& reference = all_references().front();
    LinkRecording recording(reference);
    recording.dump(bench_for(reference), start_of_prom(reference));
    CHECK(recording.result(10us) == Containing{"error: sampled too slowly"});
    recording.samples.erase(recording.before_last_reset(40), recording.samples.end());
    CHECK(recording.result() == Containing{"error: the recording ends before"});
}

TEST_CASE("a reply that noise has spoilt passes if its repeat is right") {
    // Spoils the hundredth change of the lines after the loader's stream has begun.
    struct SpoilingProbe final : Probe {
        explicit SpoilingProbe(const sim::BoardSetup& setup) : probe(setup) {}
        const ProbeInfo& info() const override { return probe.info(); }
        Time earliest_start() const override { return probe.earliest_start(); }
        bool has_queued_changes() const override { return probe.has_queued_changes(); }
        void set_contact(Time at, emu::Contact contact, bool closed) override {
            probe.set_contact(at, contact, closed);
        }
        void play(const ContactPattern& pattern) override {
            is_linked |= pattern.closed.size() > 1000;
            probe.play(pattern);
        }
        void read_until(Time until, std::vector<Sample>& samples) override {
            std::size_t index = samples.size();
            for (probe.read_until(until, samples); index < samples.size(); ++index) {
                changes +=
                    is_linked && std::exchange(lines, samples[index].lines) != samples[index].lines
                        ? 1
                        : 0;
                samples[index].lines ^= changes == 100 ? 0x02 : 0;
            }
        }
        sim::ModelProbe probe;
        bool is_linked = false;
        emu::Lines lines = 0;
        int changes = 0;
    };
    for (const Reference& reference : all_references()) {
        LinkRecording recording(reference);
        SpoilingProbe probe(bench_for(reference));
        drive::Session session(probe, reference, recording.hooks());
        emu::MemoryImage dumped;
        keylink::dump_memory(session, start_of_prom(reference), dumped);
        CHECK(probe.changes > 100);
        CHECK(recording.result() == link_passes);
    }
}

TEST_CASE("closures that noise has spoilt fail no board") {
    for (const Reference& reference : all_references()) {
        for (std::uint64_t seed = 1; seed <= 4; ++seed) {
            LinkRecording recording(reference);
            NoisyProbe probe(bench_for(reference, {}, seed), {0s, 9000, 0});
            drive::Session session(probe, reference, recording.hooks());
            emu::MemoryImage image;
            image.add({0xE000, std::vector<std::uint8_t>(600, 0x5A)});
            CHECK(keylink::load_memory(session, image).verdict == Verdict::pass);
            const std::string result = recording.result();
            CHECK_MESSAGE(!result.starts_with("fail"), result);
        }
    }
}

TEST_CASE("an optional chip may be missing, but not dead") {
    const Reference d5 = images::load_reference("d5");
    CHECK(validate_and_replay(d5, "missing:ACIA", Verdict::pass) == link_passes);
    CHECK(validate_and_replay(d5, "dead:ACIA", Verdict::fail) == Containing{"is not empty"});
}

}  // namespace
}  // namespace kitrig::test
