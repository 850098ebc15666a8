#include <doctest/doctest.h>

#include "tests/firmware/chip_rig.hpp"

namespace kitrig {
namespace {

using namespace std::chrono_literals;

Bytes descriptor(BareChip& chip, std::uint16_t type_and_index, std::uint16_t length = 255) {
    return chip.control({0x80, 6, type_and_index, 0, length}, {}).value_or(Bytes{});
}

std::string string_descriptor(BareChip& chip, std::uint8_t index) {
    const Bytes bytes = descriptor(chip, 0x0300 | index);
    std::string text;
    for (std::size_t offset = 2; offset < bytes.size(); offset += 2) {
        text += static_cast<char>(bytes[offset]);
    }
    return text;
}

bool has_boot_key(const BareChip& chip) {
    return chip.ram(0x0800) == 0x77 && chip.ram(0x0801) == 0x77;
}

}  // namespace

TEST_CASE("the descriptors name the probe and offer no AT protocol") {
    BareChip chip;
    const Bytes device = descriptor(chip, 0x0100);
    REQUIRE(device.size() == 18);
    CHECK((device[8] | device[9] << 8) == protocol::usb_vendor_id);
    CHECK((device[10] | device[11] << 8) == protocol::usb_product_id);
    CHECK(string_descriptor(chip, device[15]) == "kitrig probe");
    CHECK(string_descriptor(chip, device[16]) == "VIRTUAL");

    const Bytes configuration = descriptor(chip, 0x0200);
    REQUIRE(configuration.size() == 67);
    CHECK(Bytes(&configuration[14], &configuration[17]) == Bytes{2, 2, 0});
    for (const std::uint16_t length : {9, 63, 64, 65}) {
        CHECK(descriptor(chip, 0x0200, length) ==
              Bytes(configuration.begin(), configuration.begin() + length));
    }
}

TEST_CASE("a full-speed device stalls a request for the device qualifier") {
    BareChip chip;
    CHECK_FALSE(chip.control({0x80, 6, 0x0600, 0, 10}, {}));
}

TEST_CASE("only closing the port at 1200 baud starts the bootloader") {
    BareChip chip;
    const bench::UsbSetup hang_up{0x21, 0x22, 0, 0, 0};
    chip.control(hang_up, {});
    CHECK_FALSE(has_boot_key(chip));

    const Bytes coding{0xB0, 0x04, 0, 0, 0, 0, 8};
    REQUIRE(chip.control({0x21, 0x20, 0, 0, 7}, coding));
    CHECK(chip.control({0xA1, 0x21, 0, 0, 7}, {}) == coding);
    chip.control({0x21, 0x22, 1, 0, 0}, {});
    CHECK_FALSE(has_boot_key(chip));
    chip.control(hang_up, {});
    CHECK(has_boot_key(chip));
}

TEST_CASE("a bus reset forgets 1200 baud") {
    BareChip chip;
    REQUIRE(chip.control({0x21, 0x20, 0, 0, 7}, Bytes{0xB0, 0x04, 0, 0, 0, 0, 8}));
    chip.reset_bus();
    REQUIRE(chip.control({0x21, 0x22, 0, 0, 0}, {}));
    CHECK_FALSE(has_boot_key(chip));
}

TEST_CASE("requests to interfaces and endpoints that do not exist are stalled") {
    for (const bench::UsbSetup& setup :
         {bench::UsbSetup{0x81, 0, 0, 2, 2}, bench::UsbSetup{0x81, 10, 0, 2, 1},
          bench::UsbSetup{0x82, 0, 0, 0x82, 2}, bench::UsbSetup{0xA1, 0x21, 0, 1, 7}}) {
        BareChip chip;
        CHECK(chip.control({0x81, 0, 0, 1, 2}, {}) == Bytes{0, 0});
        CHECK(chip.control({0x82, 0, 0, 0x83, 2}, {}) == Bytes{0, 0});
        CHECK_FALSE(chip.control(setup, {}));
    }
}

TEST_CASE("the address is enabled and the watchdog runs") {
    constexpr std::uint16_t udaddr = 0xE3;
    constexpr std::uint16_t wdtcsr = 0x60;
    BareChip chip;
    REQUIRE(chip.control({0x00, 5, 42, 0, 0}, {}));
    CHECK(chip.ram(udaddr) == (0x80 | 42));
    CHECK((chip.ram(wdtcsr) & 0x6F) == 0x0C);  // reset after 250 ms
}

TEST_CASE("a short packet soon follows every full one, so no reply is held back") {
    ChipRig rig;
    rig.chip.wiring.lines = [](Time time) { return static_cast<emu::Lines>(time / 100us % 2); };
    rig.connect();
    int full_packets = 0;
    Time last_short = rig.chip.now();
    Time longest_wait{0};
    rig.spoil_incoming = [&](const Bytes& packet) {
        longest_wait = std::max(longest_wait, rig.chip.now() - last_short);
        if (packet.size() == protocol::usb_packet_size) {
            ++full_packets;
        } else {
            last_short = rig.chip.now();
        }
    };
    rig.read_until(100ms);
    rig.probe.reset();
    CHECK(full_packets > 20);
    CHECK(longest_wait < 7ms);
}

TEST_CASE("a hello is answered wherever the packet boundaries fall") {
    for (const std::size_t size : {63, 64, 65, 70, 128}) {
        ChipRig rig;
        rig.spoil_outgoing = [&](Bytes& bytes) {
            bytes.insert(bytes.begin(), size - bytes.size(), 'A');
        };
        rig.connect();
        CHECK(rig.chip.now() < 50ms);
    }
}

}  // namespace kitrig
