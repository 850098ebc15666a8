#include <doctest/doctest.h>

#include <random>
#include <thread>

#include "host/base/errors.hpp"
#include "host/device/frame_link.hpp"
#include "tests/firmware/chip_rig.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;

// The message of the RigError that `action` throws.
std::string rig_error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const RigError& error) {
        return error.what();
    }
    return "no error";
}

void check_fails(ChipRig& rig, const std::string& words) {
    const std::string message = rig_error_of([&] { rig.read_until(5s); });
    INFO(message);
    CHECK(message.find(words) != std::string::npos);
    CHECK_THROWS_AS(rig.probe->set_contact(6s, 0, true), RigError);
}

void connect_and_hold_keys(ChipRig& rig, const ProbeOptions& options = {}) {
    rig.connect(options);
    rig.probe->set_contact(rig.probe->earliest_start(), 5, true);
    rig.probe->set_contact(rig.probe->earliest_start(), emu::reset_contact, true);
    rig.play_out();
    REQUIRE(rig.chip.contacts() == (emu::contact_bit(5) | emu::contact_bit(emu::reset_contact)));
}

void double_bytes(Bytes& bytes) {
    const Bytes copy = bytes;
    bytes.insert(bytes.end(), copy.begin(), copy.end());
}

// Spoils one byte of one packet, some way into the run.
std::function<void(Bytes&)> random_damage(unsigned seed) {
    return [random = std::mt19937(seed), skip = static_cast<int>(seed % 3)](Bytes& bytes) mutable {
        if (skip-- != 0) {
            return;
        }
        // Away from the ends, where a doubled byte would be harmless noise between frames.
        const auto place = bytes.begin() + 2 + static_cast<int>(random() % 4);
        switch (random() % 4) {
            case 0: *place ^= 1U << (random() % 8); break;
            case 1: bytes.erase(place); break;
            case 2: bytes.insert(place, std::uint8_t{*place}); break;
            default: bytes.clear(); break;
        }
    };
}

}  // namespace

TEST_CASE("contacts open when the host lets go of the probe") {
    ChipRig rig;
    connect_and_hold_keys(rig);
    SUBCASE("by destroying it") {
        rig.probe.reset();
    }
    SUBCASE("by dropping DTR") {
        rig.chip.control({0x21, 0x22, 0, 0, 0}, {});
        check_fails(rig, "port was closed");
    }
    SUBCASE("by resetting the bus") {
        rig.chip.reset_bus();
    }
    SUBCASE("by falling silent for a second") {
        rig.chip.run_for(1050ms);
    }
    CHECK(rig.chip.contacts() == 0);
}

TEST_CASE("a probe that is read but hears nothing opens its contacts after a second") {
    ChipRig rig;
    connect_and_hold_keys(rig);
    rig.spoil_outgoing = [](Bytes& bytes) { bytes.clear(); };
    check_fails(rig, "heard nothing");
    CHECK(rig.chip.contacts() == 0);
    CHECK(std::chrono::abs(rig.chip.wiring.contact_changes.back().time - 1s) < 20ms);
}

TEST_CASE("a closure has a longest duration") {
    ChipRig rig;
    connect_and_hold_keys(rig, {.longest_key_closure = 300ms});
    check_fails(rig, "longer than its limit");
    CHECK(rig.chip.contacts() == 0);
    CHECK(rig.chip.wiring.contact_changes.back().time > 300ms);
}

TEST_CASE("an overrun is an error, and the samples before it are kept") {
    ChipRig rig;
    rig.chip.wiring.lines = [](Time time) { return static_cast<emu::Lines>(time / 100us % 2); };
    connect_and_hold_keys(rig);
    const std::size_t before = rig.samples.size();
    rig.chip.run_for(100ms);
    CHECK(rig.chip.contacts() == 0);
    check_fails(rig, "overrun");
    CHECK(rig.samples.size() > before);
}

TEST_CASE("lines that change on every tick end in an overrun, not a hang") {
    ChipRig rig;
    rig.chip.wiring.lines = [](Time time) {
        return time < 20ms ? 0 : emu::Lines(time / 6250ns % 64);
    };
    rig.connect({.senses_aux = true});
    check_fails(rig, "overrun");
}

TEST_CASE("a board without power is named as the cause") {
    ChipRig rig;
    SUBCASE("at the start") {
        rig.chip.wiring.has_board_power = false;
        CHECK(rig_error_of([&] { rig.connect(); }).find("no power") != std::string::npos);
    }
    SUBCASE("during a run") {
        connect_and_hold_keys(rig);
        rig.chip.wiring.has_board_power = false;
        check_fails(rig, "no power");
        CHECK(rig.chip.contacts() == 0);
    }
}

TEST_CASE("a probe that does not answer is given up") {
    ChipRig rig;
    const auto lose = [](Bytes& bytes) { bytes.clear(); };
    SUBCASE("at the start") {
        rig.spoil_incoming = lose;
        CHECK(rig_error_of([&] { rig.connect(); }).find("does not answer") != std::string::npos);
    }
    SUBCASE("during a run") {
        rig.connect();
        rig.spoil_incoming = lose;
        check_fails(rig, "stopped answering");
    }
}

TEST_CASE("firmware of another protocol version is refused") {
    ChipRig rig;
    rig.spoil_incoming = [](Bytes& bytes) {
        Bytes payload(bytes.begin() + protocol::header_size, bytes.end());
        payload.resize(sizeof(protocol::Hello));
        payload.back() = 9;
        bytes.clear();
        device::append_frame(protocol::FrameType::welcome, 0, payload, bytes);
    };
    CHECK(rig_error_of([&] { rig.connect(); }).find("version 9") != std::string::npos);
}

TEST_CASE("the handshake outlasts modem commands and lost hellos") {
    ChipRig rig;
    rig.spoil_outgoing = [lost = 0](Bytes& bytes) mutable {
        const std::string noise = "AT+GCAP\r~\xA5\xC3\x20";
        if (lost < 3) {
            bytes.assign(noise.begin(), noise.end());
            ++lost;
        }
    };
    connect_and_hold_keys(rig);
    CHECK(rig.probe->info().is_virtual);
}

TEST_CASE("a new connection ignores what a killed one left behind") {
    ChipRig rig;
    connect_and_hold_keys(rig);
    rig.spoil_outgoing = [](Bytes& bytes) { bytes.clear(); };
    rig.probe.reset();
    rig.spoil_outgoing = [](Bytes&) {};
    rig.chip.run_for(20ms);
    REQUIRE(rig.chip.contacts() != 0);

    rig.samples.clear();
    rig.connect();
    rig.read_until(10ms);
    CHECK(rig.chip.contacts() == 0);
    CHECK(rig.samples.front() == Sample{});
}

TEST_CASE("doubled frames are dropped in both directions") {
    ChipRig rig;
    rig.spoil_incoming = double_bytes;
    rig.spoil_outgoing = double_bytes;
    rig.connect();
    rig.probe->set_contact(20ms, 1, true);
    rig.read_until(10ms);
    rig.probe->set_contact(30ms, 1, false);
    rig.read_until(150ms);
    CHECK(rig.chip.wiring.contact_changes.size() == 2);
    CHECK(rig.chip.now() > 150ms);
}

TEST_CASE("a lost or damaged frame in either direction is an error") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        INFO("seed " << seed);
        ChipRig rig;
        connect_and_hold_keys(rig);
        (seed % 2 == 0 ? rig.spoil_incoming : rig.spoil_outgoing) = random_damage(seed);
        check_fails(rig, "lost or damaged");
        rig.probe.reset();
        CHECK(rig.chip.contacts() == 0);
    }
}

TEST_CASE("on a real-time transport the probe is kept alive while the caller is away") {
    ChipRig rig;
    rig.is_real_time = true;
    rig.connect();
    rig.probe->set_contact(rig.probe->earliest_start(), 2, true);
    for (int wait = 0; wait < 6000 && rig.clock.load() < 1300ms; ++wait) {
        std::this_thread::sleep_for(5ms);
    }
    rig.read_until(1300ms);
    CHECK(rig.samples.back().contacts == emu::contact_bit(2));
    rig.probe.reset();
    CHECK(rig.chip.contacts() == 0);
}

}  // namespace kitrig
