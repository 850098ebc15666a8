#include "host/drive/keylink/transfer.hpp"

#include <doctest/doctest.h>

#include "emu/base/noise.hpp"
#include "host/base/errors.hpp"
#include "host/bench/virtual_bench.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/drive/keylink/fast_link.hpp"
#include "tests/support/noisy_probe.hpp"
#include "tests/support/references.hpp"

using namespace kitrig;
using namespace kitrig::test;
using namespace std::chrono_literals;

namespace {

emu::MemoryImage random_image(std::uint16_t address, std::uint32_t size) {
    emu::MemoryImage image;
    for (std::uint32_t offset = 0; offset < size; ++offset) {
        image.bytes[address + offset] = emu::noise_byte(7, offset);
    }
    return image;
}

// Board time for a figure that is stated at 2 MHz.
Time scaled(const Reference& reference, Time at_two_megahertz) {
    return from_seconds(to_seconds(at_two_megahertz) * 2e6 / reference.profile->clock_hz);
}

bool mentions(const Check& check, const char* text) {
    return check.detail.find(text) != std::string::npos;
}

void check_prom_dump(Probe& probe, const Reference& assumed,
                     const std::vector<std::uint8_t>& held) {
    drive::Session session(probe, assumed);
    emu::MemoryImage dumped;
    const Check check = keylink::dump_memory(session, assumed.profile->monitor_rom, dumped);
    CHECK(check.verdict == Verdict::pass);
    CHECK(dumped.blocks().at(0).bytes == held);
    CHECK(session.now() < scaled(assumed, 10s));
}

}  // namespace

TEST_CASE("the PROM is dumped within ten seconds, through the firmware") {
    for (const Reference& reference : all_references()) {
        check_prom_dump(*bench::make_virtual_probe(bench_for(reference)), reference, reference.rom);
    }
}

TEST_CASE("a PROM is dumped from a board that holds another than the reference") {
    for (const Reference& assumed : references_6809()) {
        for (const Reference& held : references_6809()) {
            check_prom_dump(*sim::make_model_probe(bench_for(held)), assumed, held.rom);
        }
    }
}

TEST_CASE("1.5 KiB is loaded and verified within ten seconds") {
    for (const Reference& reference : references_6809()) {
        sim::ModelProbe probe(bench_for(reference));
        drive::Session session(probe, reference);
        const Check check = keylink::load_memory(session, random_image(0xE000, 1536));
        CHECK(check.verdict == Verdict::pass);
        CHECK(mentions(check, "overwrote E6"));
        CHECK(session.now() < 10s);
        CHECK(drive::MonitorDriver(session).read({0xE5FE, 2}).bytes ==
              std::vector{emu::noise_byte(7, 1534), emu::noise_byte(7, 1535)});
    }
}

TEST_CASE("all of user RAM survives a load and a dump, though the link lives there") {
    for (const Reference& reference : all_references()) {
        const emu::AddressRange range = keylink::user_ram(*reference.profile).back();
        const emu::MemoryImage image = random_image(range.first, range.size);
        sim::ModelProbe probe(bench_for(reference));
        drive::Session session(probe, reference);
        CHECK(keylink::load_memory(session, image).verdict == Verdict::pass);
        emu::MemoryImage dumped;
        CHECK(mentions(keylink::dump_memory(session, range, dumped), "typed"));
        CHECK(dumped == image);
    }
}

TEST_CASE("noise in both directions is retried and never reaches the data") {
    for (const Reference& reference : all_references()) {
        for (std::uint64_t seed = 1; seed <= 10; ++seed) {
            NoisyProbe probe(bench_for(reference, {}, seed), {0s, 9000, 2500});
            drive::Session session(probe, reference);
            const emu::MemoryImage image = random_image(0xE000, 600);
            const Check check = keylink::load_memory(session, image);
            INFO(reference.profile->name << ", seed " << seed << ": " << check.detail);
            CHECK(check.verdict == Verdict::pass);
            CHECK(probe.flips() > 0);
        }
    }
}

TEST_CASE("a cell that does not hold its byte fails the load, by its address") {
    for (const Reference& reference : all_references()) {
        sim::ModelProbe probe(bench_for(reference, {"ram:E123.4=1"}));
        drive::Session session(probe, reference);
        emu::MemoryImage zeros;
        zeros.add({0xE100, std::vector<std::uint8_t>(64)});
        const Check check = keylink::load_memory(session, zeros);
        CHECK(check.verdict == Verdict::fail);
        CHECK(check.detail == "E123 is 10 instead of 00");
    }
}

TEST_CASE("where the loader cannot start, the rig types and says so") {
    for (Reference reference : all_references()) {
        auto profile = std::make_shared<Profile>(*reference.profile);
        profile->monitor.value().launches = {"ADDRESS M"};
        reference.profile = profile;
        sim::ModelProbe probe(bench_for(reference));
        drive::Session session(probe, reference);
        const Check check = keylink::load_memory(session, random_image(0xE010, 5));
        CHECK(check.verdict == Verdict::pass);
        CHECK(mentions(check, "did not start, so 5 were typed"));
    }
}

TEST_CASE("a dark board gives no dump") {
    const Reference& reference = all_references().front();
    sim::ModelProbe probe(bench_for(reference, {"stuck:D3=0"}));
    drive::Session session(probe, reference);
    emu::MemoryImage dumped;
    CHECK_THROWS_AS(keylink::dump_memory(session, {0xF800, 16}, dumped), RigError);
}

TEST_CASE("an image outside RAM is refused before any key") {
    CHECK_THROWS_WITH_AS(keylink::check_loadable(*references_6809().front().profile,
                                                 random_image(0xE7FF, 3), "a.s19"),
                         "a.s19: E800-E801 lies outside the RAM of enp6809, which is E000-E7FF",
                         InputError);
}
