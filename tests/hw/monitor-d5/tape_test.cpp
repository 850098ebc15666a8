#include <doctest/doctest.h>

#include <cmath>
#include <numeric>
#include <random>

#include "tests/hw/monitor-d5/kit.hpp"

namespace kitrig::test {
namespace {

using HalfPeriods = std::vector<double>;  // in cycles

constexpr double short_half = 894'886.25 / 4800;

Bytes tape_record(std::uint16_t first, const Bytes& data, std::size_t leader = 4) {
    const std::size_t last = first + data.size() - 1;
    Bytes record(leader, 0xFF);
    for (const std::size_t value :
         {std::size_t{0x53}, std::size_t{first} >> 8, std::size_t{first}, last >> 8, last}) {
        record.push_back(value & 0xFF);
    }
    for (const std::uint8_t value : data) {
        record.push_back(value);
    }
    const auto summed = record.begin() + static_cast<std::ptrdiff_t>(leader) + 1;
    record.push_back(-std::accumulate(summed, record.end(), 0) & 0xFF);
    return record;
}

HalfPeriods kansas_city(const Bytes& bytes, double speed = 1) {
    HalfPeriods halves;
    for (const std::uint8_t value : bytes) {
        const unsigned frame = 0x600U | value << 1;
        for (int bit = 0; bit < 11; ++bit) {
            const bool is_one = (frame >> bit & 1) != 0;
            halves.insert(halves.end(), is_one ? 16 : 8, (is_one ? 1 : 2) * short_half / speed);
        }
    }
    return halves;
}

// Queues the signal on CA1, and returns its length.
emu::Cycle queue_tape(Kit& kit, const HalfPeriods& halves, bool starts_low = true) {
    const emu::Cycle start = kit.board.now();
    double time = 0;
    bool is_low = starts_low;
    for (const double half : halves) {
        kit.board.set_contacts(start + std::lround(time),
                               is_low ? emu::contact_bit(Kit::tape_input) : 0);
        time += half;
        is_low = !is_low;
    }
    kit.board.set_contacts(start + std::lround(time), 0);
    return std::lround(time);
}

std::string play(Kit& kit, const HalfPeriods& halves, bool starts_low = true) {
    kit.run(queue_tape(kit, halves, starts_low) + kit.timing.gap);
    return kit.text();
}

// What PB7 has sent since the edges were cleared, up to now.
HalfPeriods recorded(const Kit& kit) {
    HalfPeriods halves;
    std::optional<emu::Cycle> last;
    bool was_high = true;
    for (const emu::Edge& edge : kit.edges) {
        if (((edge.lines >> (emu::first_scan_line + 7) & 1) != 0) != was_high) {
            if (last) {
                halves.push_back(static_cast<double>(edge.cycle - *last));
            }
            last = edge.cycle;
            was_high = !was_high;
        }
    }
    return halves;
}

// In cycles. The last half period has no edge to end it.
double worst_error(const HalfPeriods& sent, const HalfPeriods& ideal) {
    REQUIRE(sent.size() == ideal.size() - 1);
    double worst = 0;
    for (std::size_t index = 0; index < sent.size(); ++index) {
        worst = std::max(worst, std::abs(sent[index] - ideal[index]));
    }
    return worst;
}

Bytes every_byte() {
    Bytes bytes(256);
    std::iota(bytes.begin(), bytes.end(), 0);
    return bytes;
}

TEST_CASE_FIXTURE(Kit, "PNCHB writes a record in Kansas City timing") {
    poke(0xE080, every_byte());
    poke_word(d5::tape_first, 0xE080);
    poke_word(d5::tape_last, 0xE17F);
    enter(0xF630);
    edges.clear();
    run(35'000'000);
    finish();
    CHECK(worst_error(recorded(*this), kansas_city(tape_record(0xE080, every_byte(), 840))) < 3);
}

TEST_CASE_FIXTURE(Kit, "F608 writes one byte and keeps X") {
    enter(0xF608, {.a = 0x4D});
    edges.clear();
    CHECK(finish().x == KitRegisters{}.x);
    CHECK(worst_error(recorded(*this), kansas_city({0x4D})) < 3);
    CHECK(byte(d5::tape_byte) == 0x4D);
}

TEST_CASE_FIXTURE(Kit, "What P/L punches, FS P/L loads and FS RD verifies") {
    poke(0x10, {0x12, 0x00, 0xFF});
    CHECK(type("PL") == "0000bb");
    CHECK(type("10 GO") == "0000EE");
    CHECK(type("12") == "0012EE");
    press(contact("GO"), timing.hold, 10'000);
    edges.clear();
    CHECK(type("+31s") == "______");
    CHECK(type("+0.3s") == "-_____");
    for (const std::string command : {"FS PL", "FS RD"}) {
        Kit other;
        if (command == "FS RD") {
            other.poke(0x10, {0x12, 0x00, 0xFF});
        }
        CHECK(other.type(command) == "______");
        CHECK(play(other, recorded(*this)) == "-_____");
        CHECK(other.peek(0x0F, 5) == Bytes{0, 0x12, 0x00, 0xFF, 0});
    }
}

TEST_CASE_FIXTURE(Kit, "EX ends a punch or a load, and a backward range is refused") {
    CHECK(type("PL GO GO +1s EX") == "-_____");
    CHECK(type("FS PL +1s EX") == "-_____");
    CHECK(type("PL E100 GO E0FF GO") == "bAd___");
}

TEST_CASE("A tape loads off speed, in either polarity, lopsided, with jitter and after hiss") {
    std::mt19937 random(5);
    std::uniform_real_distribution<double> jitter(-15, 15);
    for (const double speed : {0.9, 0.95, 1.0, 1.05, 1.1}) {
        for (const bool starts_low : {false, true}) {
            CAPTURE(speed);
            CAPTURE(starts_low);
            HalfPeriods halves = kansas_city(tape_record(0xE100, every_byte()), speed);
            for (std::size_t index = 0; index < halves.size(); ++index) {
                halves[index] = halves[index] * (index % 2 == 0 ? 1.15 : 0.85) + jitter(random);
            }
            HalfPeriods hiss(2000);
            for (double& half : hiss) {
                half = static_cast<double>(20 + random() % 700);
            }
            halves.insert(halves.begin(), hiss.begin(), hiss.end());
            Kit kit;
            kit.type("FS PL");
            CHECK(play(kit, halves, starts_low) == "-_____");
            CHECK(kit.peek(0xE100, 256) == every_byte());
        }
    }
}

TEST_CASE("TIN reads a byte, sums it, and keeps X") {
    for (const bool starts_low : {false, true}) {
        Kit kit;
        kit.enter(0xF533);
        kit.poke(d5::tape_sum, {0xF0});
        kit.run(5000);
        queue_tape(kit, kansas_city({0x35}), starts_low);
        const KitRegisters left = kit.finish();
        CHECK(left.a == 0x35);
        CHECK(left.x == KitRegisters{}.x);
        CHECK(kit.byte(d5::tape_byte) == 0x35);
        CHECK(kit.byte(d5::tape_sum) == 0x25);
    }
}

TEST_CASE_FIXTURE(Kit, "A tape error shows FAIL??, with its address in X and its byte in A") {
    Bytes record = tape_record(0xE000, {0x00, 0x5A, 0x00});
    std::string command = "FS PL";
    std::string address = "E001";
    std::string value = "5A";
    SUBCASE("a byte that differs") {
        command = "FS RD";
    }
    SUBCASE("no RAM") {
        record = tape_record(0xFFFE, {0x5A});
        address = "FFFE";
    }
    SUBCASE("a wrong checksum") {
        record.back() = 0x77;
        address = "E002";
        value = "77";
    }
    type(command);
    CHECK(play(*this, kansas_city(record)) == "FA1L??");
    CHECK(type("RD GO") == "__" + value + "_A");
    CHECK(type("GO GO") == address + "1d");
    CHECK(byte(0xE001) == (address == "E002" ? 0x5A : 0));
}

TEST_CASE("LOAD follows FNCFL, and with its bit 7 returns from an error") {
    struct Case {
        std::uint8_t fncfl;
        std::uint16_t address;
        std::uint8_t value;
        bool is_good;
    };
    for (const Case each : {Case{0x01, 0xE000, 0x5A, true}, Case{0x00, 0xE000, 0x00, true},
                            Case{0x80, 0xE000, 0x5A, true}, Case{0x80, 0xFFFE, 0x5A, false}}) {
        Kit kit;
        kit.enter(0xF69C);
        kit.poke(d5::fncfl, {each.fncfl});
        queue_tape(kit, kansas_city(tape_record(each.address, {each.value})));
        CHECK(((kit.finish().cc & 0x04) != 0) == each.is_good);
        CHECK(kit.word(d5::tape_first) == each.address);
        CHECK(kit.word(d5::tape_last) == each.address);
        CHECK(kit.byte(each.is_good ? each.address : d5::user_a) == each.value);
        CHECK(kit.word(d5::user_x) == (each.is_good ? KitRegisters{}.x : each.address));
    }
}

}  // namespace
}  // namespace kitrig::test
