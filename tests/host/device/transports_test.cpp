#include <doctest/doctest.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "host/base/errors.hpp"
#include "host/device/discovery.hpp"
#include "host/device/firmware_probe.hpp"
#include "host/device/serial_transport.hpp"
#include "host/device/usb_transport.hpp"
#include "tests/host/device/under_wrapper.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;
using doctest::Contains;

std::vector<Sample> samples_until(Probe& probe, Time until) {
    std::vector<Sample> samples;
    probe.read_until(until, samples);
    return samples;
}

std::vector<Sample> record_briefly(std::unique_ptr<device::Transport> transport) {
    return samples_until(*device::connect_probe(std::move(transport)), 100ms);
}

// The board counts about 3,800 times a second. A lost or misplaced packet breaks the sequence.
bool counts_without_a_gap(const std::vector<Sample>& samples) {
    constexpr emu::Lines counter = 0x7F;
    int steps = 0;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        const emu::Lines step = (samples[i].lines - samples[i - 1].lines) & counter;
        if (step > 1 && samples[i - 1].time > 0ms) {
            return false;
        }
        steps += step == 1 ? 1 : 0;
    }
    return steps > 3500 * to_seconds(samples.back().time);
}

// For longer than the probe and the host wait for each other.
void stall_this_process() {
    const auto command = fmt::format("kill -STOP {0}; sleep 2.1; kill -CONT {0}", getpid());
    REQUIRE(std::system(command.c_str()) == 0);
}

TEST_CASE("a transport carries the handshake and closures and every sample") {
    with_each_transport("", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        CHECK(probe->info().is_virtual);
        probe->set_contact(probe->earliest_start(), emu::first_spare_contact, true);
        auto samples = samples_until(*probe, 300ms);
        while (probe->has_queued_changes()) {
            probe->read_until(samples.back().time + 10ms, samples);
        }
        CHECK(counts_without_a_gap(samples));
        CHECK(samples.back().contacts == emu::contact_bit(emu::first_spare_contact));
    });
}

TEST_CASE("a probe can be opened again and again in every way") {
    under_wrapper("", [] {
        const device::AttachedProbe probe = device::find_probe("");
        CHECK(probe.port == "/dev/ttyACM0");
        CHECK(counts_without_a_gap(record_briefly(device::open_usb(probe.serial))));
        CHECK(counts_without_a_gap(record_briefly(device::open_serial(probe.port))));
        CHECK(counts_without_a_gap(record_briefly(device::open_usb(""))));
        CHECK(counts_without_a_gap(record_briefly(device::open_attached(device::find_probe("")))));
        const auto link = "/dev/serial/by-id/usb-kitrig_probe_" + probe.serial + "-if00";
        CHECK(counts_without_a_gap(record_briefly(device::open_serial(link))));
    });
}

TEST_CASE("a probe that is not ready at once is waited for") {
    with_each_transport("--ready-after 0.25", [](const OpenTransport& open) {
        CHECK(counts_without_a_gap(record_briefly(open())));
    });
}

TEST_CASE("nothing of a killed program reaches the next") {
    with_each_transport("", [](const OpenTransport& open) {
        const pid_t killed = fork();
        if (killed == 0) {
            const auto probe = device::connect_probe(open());
            probe->set_contact(probe->earliest_start(), emu::first_spare_contact, true);
            samples_until(*probe, 200ms);
            std::raise(SIGKILL);
        }
        int status = 0;
        REQUIRE(waitpid(killed, &status, 0) == killed);
        REQUIRE((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
        while (device::find_probe("").port.empty()) {
            std::this_thread::sleep_for(5ms);
        }
        const auto samples = record_briefly(open());
        CHECK(samples.front().time == 0ms);
        CHECK(samples.back().contacts == 0);
        CHECK(counts_without_a_gap(samples));
    });
}

TEST_CASE("libusb takes the probe from cdc_acm and gives it back") {
    under_wrapper("", [] {
        auto transport = device::open_usb("");
        CHECK(device::find_probe("").port.empty());
        transport.reset();
        CHECK(device::find_probe("").port == "/dev/ttyACM0");
    });
}

TEST_CASE("an unplug is a rig error on every call and costs no processor time") {
    with_each_transport("--unplug-after 0.2", [](const OpenTransport& open) {
        const auto transport = open();
        std::vector<std::uint8_t> bytes(512);
        // A timeout that outlasts the test: only noticing the unplug can end this call.
        CHECK_THROWS_WITH_AS(transport->read(bytes, 1h), Contains("lost the probe"), RigError);
        CHECK_THROWS_WITH_AS(transport->read(bytes, 1h), Contains("lost the probe"), RigError);
        CHECK_THROWS_WITH_AS(transport->write(bytes, 1h), Contains("lost the probe"), RigError);
        const std::clock_t before = std::clock();
        std::this_thread::sleep_for(200ms);
        CHECK(std::clock() - before < CLOCKS_PER_SEC / 50);
        CHECK(device::list_probes().empty());
    });
}

TEST_CASE("an unplug ends a run") {
    with_each_transport("--unplug-after 0.3", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        CHECK_THROWS_WITH_AS(samples_until(*probe, 1h), Contains("lost the probe"), RigError);
    });
}

TEST_CASE("a probe that stops answering ends a run and can be closed") {
    with_each_transport("--freeze-after 0.3", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        CHECK_THROWS_AS(samples_until(*probe, 1h), RigError);
    });
}

TEST_CASE("a second opener is refused and does not disturb the first") {
    with_each_transport("", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        CHECK_THROWS_WITH_AS(device::open_usb(""), Contains("in use by another program"), RigError);
        CHECK_THROWS_WITH_AS(device::open_serial(""), Contains("in use by another program"),
                             RigError);
        CHECK_THROWS_WITH_AS(device::open_serial("/dev/ttyACM0"), Contains("another program"),
                             RigError);
        CHECK_THROWS_WITH_AS(device::open_attached(device::find_probe("")),
                             Contains("in use by another program"), RigError);
        CHECK(counts_without_a_gap(samples_until(*probe, 100ms)));
    });
}

TEST_CASE("without a probe the error says what to try") {
    under_wrapper("--probes 0", [] {
        CHECK(device::list_probes().empty());
        CHECK_THROWS_WITH_AS(device::open_attached(device::find_probe("")),
                             Contains("--probe virtual"), RigError);
        CHECK_THROWS_WITH_AS(device::open_usb(""), Contains("--probe virtual"), RigError);
        CHECK_THROWS_WITH_AS(device::open_usb("1A2B"), Contains("serial number 1A2B"), RigError);
        CHECK_THROWS_WITH_AS(device::open_serial(""), Contains("--probe virtual"), RigError);
        CHECK_THROWS_WITH_AS(device::open_serial("/dev/null"), Contains("not a probe"), RigError);
    });
}

TEST_CASE("without permission the error names the udev rule") {
    with_each_transport("", [](const OpenTransport& open) {
        constexpr uid_t nobody = 65534;
        const uid_t user = geteuid();
        const char* testbed = std::getenv("UMOCKDEV_DIR");
        REQUIRE(testbed != nullptr);
        // umockdev's own sockets must stay within reach.
        REQUIRE(chmod(testbed, 0777) == 0);
        REQUIRE(chmod(fmt::format("{}/ioctl/dev/ttyACM0", testbed).c_str(), 0777) == 0);
        REQUIRE(chmod(fmt::format("{}/ioctl/dev/bus/usb/001/002", testbed).c_str(), 0777) == 0);
        REQUIRE(chmod(fmt::format("{}/dev/bus/usb/001/002", testbed).c_str(), 0) == 0);
        REQUIRE(chmod(fmt::format("{}/dev/ttyACM0", testbed).c_str(), 0) == 0);
        REQUIRE(seteuid(user == 0 ? nobody : user) == 0);
        CHECK_THROWS_WITH_AS(open(), Contains("70-kitrig.rules"), RigError);
        REQUIRE(seteuid(user) == 0);
    });
}

TEST_CASE("several probes are told apart and fail apart") {
    under_wrapper("--probes 3 --fault stuck:PA2=0@1 --unplug-after 0@2", [] {
        const auto probes = device::list_probes();
        REQUIRE(probes.size() == 3);
        CHECK(probes[1].port == "/dev/ttyACM1");
        CHECK_THROWS_WITH_AS(device::open_attached(device::find_probe("")),
                             Contains(probes[2].serial.c_str()), RigError);
        const auto sound = device::connect_probe(device::open_usb(probes[0].serial));
        CHECK_THROWS_AS(record_briefly(device::open_serial(probes[2].port)), RigError);
        CHECK(device::list_probes().size() == 2);
        CHECK(counts_without_a_gap(samples_until(*sound, 100ms)));
        const auto faulty = device::connect_probe(device::open_usb(probes[1].serial));
        CHECK(faulty->info().description == "usb:VIRTUAL1");
        CHECK_FALSE(counts_without_a_gap(samples_until(*faulty, 100ms)));
    });
}

TEST_CASE("simulated time waits for a starved client") {
    with_each_transport("", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        stall_this_process();
        CHECK(counts_without_a_gap(samples_until(*probe, 300ms)));
    });
}

TEST_CASE("a stalled host is a rig error") {
    with_each_transport("--no-wait", [](const OpenTransport& open) {
        const auto probe = device::connect_probe(open());
        // A busy machine simulates slowly, and may need several stalls.
        const auto stall_until_it_fails = [&] {
            for (Time until = 2s; until < 20s; until += 2s) {
                stall_this_process();
                samples_until(*probe, until);
            }
        };
        CHECK_THROWS_AS(stall_until_it_fails(), RigError);
    });
}

}  // namespace
}  // namespace kitrig
