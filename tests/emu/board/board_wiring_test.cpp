#include <doctest/doctest.h>

#include <random>

#include "tests/emu/board/test_board.hpp"

using namespace kitrig::emu;
using namespace kitrig::test;

namespace {

constexpr std::uint16_t port_a = 0xEFF0;
constexpr std::uint16_t port_b = 0xEFF2;

// LDS #E7FE, ANDCC #AF: 7 cycles.
Code allow_interrupts() {
    return {0x10, 0xCE, 0xE7, 0xFE, 0x1C, 0xAF};
}

Code nops(int count) {
    return Code(count, 0x12);
}

bool senses_key(int port_b_levels, const std::vector<std::string>& keys, Setup setup = {}) {
    setup.program = store(port_a + 1, 0x04) + set_up_port(port_b, 0xFF, port_b_levels);
    TestBoard test(setup);
    test.board.set_contacts(0, test.keys(keys));
    test.run(100);
    return (test.board.peek(port_a) & 0x80) == 0;
}

// How many two-cycle instructions run between the start of the trace counter and its interrupt.
int traced_nops(const std::vector<std::string>& faults) {
    const Code start = allow_interrupts() + store(port_a + 1, 0x3C) + store(port_b + 1, 0x0C) +
                       extended(0xB6, port_b) + store(port_a + 1, 0x34);
    TestBoard test({start + nops(100), faults});
    if (test.run_to_handler() < 0) {
        return -1;
    }
    return test.board.peek(0xE7FC) * 256 + test.board.peek(0xE7FD) - 0xF800 - start.size();
}

}  // namespace

TEST_CASE("A write to a port is an edge at the end of its cycle") {
    TestBoard test({set_up_port(port_a, 0x7F, 0x5C) + set_up_port(port_b, 0xFF, 0xDF)});
    CHECK(test.board.lines() == port_lines);
    test.run(100);
    CHECK(test.edges == std::vector<Edge>{{8, 0xFF00}, {22, 0xFF5C}, {29, 0x005C}, {43, 0xDF5C}});
}

TEST_CASE("RESET frees the ports in its cycle, keeps RAM, and restarts the CPU on release") {
    TestBoard test({store(port_a, 0x7F) + extended(0x7C, 0xE000)});
    test.board.set_contacts(101, test.keys({"RESET"}));
    test.board.set_contacts(1'000'000'000'000, 0);
    test.run(1'000'000'000'100);
    CHECK(test.edges == std::vector<Edge>{{8, 0xFF00}, {101, 0xFF7F}, {1'000'000'000'008, 0xFF00}});
    CHECK(test.board.peek(0xE000) == 2);
    CHECK_THROWS_AS(test.board.set_contacts(5, 0), std::logic_error);
}

TEST_CASE("Each key is sensed only on its own drive line and return line") {
    const TestBoard plain({});
    for (int contact = 0; contact < reset_contact; contact += 5) {
        const Key& key = plain.board.spec().keys[contact];
        const int drive = 0x3F & ~(1 << (contact / 4));
        const int row = contact % 4;
        CHECK(senses_key(drive | (row << 6), {key.name}));
        CHECK_FALSE(senses_key(drive | ((row ^ 1) << 6), {key.name}));
        CHECK_FALSE(senses_key((drive ^ 0x3F) | (row << 6), {key.name}));
    }
}

TEST_CASE("Three keys make a ghost of the fourth corner") {
    constexpr int key_5 = 0x7D;
    CHECK(senses_key(key_5, {"0", "1", "4"}));
    CHECK_FALSE(senses_key(key_5, {"1", "4"}));
}

TEST_CASE("Keys can be stuck, and drive lines can select when high") {
    CHECK_FALSE(senses_key(0x7D, {"5"}, {.faults = {"open:KEY_5"}}));
    CHECK(senses_key(0x7D, {}, {.faults = {"closed:KEY_5"}}));
    CHECK(senses_key(0x7D, {}, {.faults = {"stuck:RET1=0"}}));
    const Setup inverted{.edits = {{"keypad:\n  selected: low", "keypad:\n  selected: high"}}};
    CHECK(senses_key(0x42, {"5"}, inverted));
    CHECK_FALSE(senses_key(0x7D, {"5"}, inverted));
}

TEST_CASE("Contention needs two of the probe's contacts between opposite outputs") {
    const auto contention = [](const std::vector<std::string>& keys, Setup setup = {}) {
        setup.program = set_up_port(port_b, 0x07, 0x01);
        TestBoard test(setup);
        test.board.set_contacts(50, test.keys(keys));
        test.run(100);
        return test.board.first_contention();
    };
    CHECK(contention({"0", "1"}) == 50);
    CHECK(contention({"0", "3", "7", "5"}) == 50);
    CHECK_FALSE(contention({"1", "2"}));
    CHECK_FALSE(contention({"0", "5"}));
    CHECK_FALSE(contention({"1", "3"}));  // PB3 is an input
    CHECK_FALSE(contention({"0"}, {.faults = {"closed:KEY_1"}}));
    CHECK_FALSE(contention({"0", "1"}, {.edits = {{"keypad:", "keypad:\n  open_collector: yes"}}}));
}

TEST_CASE("A key interrupts in the exact cycle, through IRQ or NMI") {
    for (const std::string line : {"IRQ", "NMI"}) {
        for (Cycle press = 100; press < 104; ++press) {
            TestBoard test(
                {.program = allow_interrupts() + set_up_port(port_b, 0xFF, 0, 0x07) + nops(100),
                 .edits = {{"system_pia_b: IRQ", "system_pia_b: " + line}}});
            test.board.set_contacts(press, test.keys({"5"}));
            // NOPs begin in even cycles. The CPU needs two cycles' notice of IRQ and one of NMI.
            const Cycle noticed = press + (line == "IRQ" ? 2 : 1);
            CHECK(test.run_to_handler() == noticed + noticed % 2 + 19);
            test.run(200);
            CHECK(test.board.peek(0xE7FE - 13) == 0);  // one frame only
        }
    }
}

TEST_CASE("The trace counter interrupts after its number of cycles") {
    CHECK(traced_nops({}) == 17);
    CHECK(traced_nops({"trace:31"}) == 17);
    CHECK(traced_nops({"trace:30"}) == 16);
    CHECK(traced_nops({"trace:64"}) == 33);
    CHECK(traced_nops({"trace:0"}) == -1);
    CHECK(traced_nops({"stuck:CA2=1"}) == -1);
    CHECK(traced_nops({"stuck:IRQ=1"}) == -1);
}

TEST_CASE("A free-running trace counter keeps its phase, and a one-shot fires once") {
    const auto flag_after = [](int wait, const std::string& free_running) {
        // The counter starts in cycle 16, and the flag is cleared in cycle 220.
        TestBoard test({.program = store(port_b + 1, 0x04) + store(port_a + 1, 0x34) + nops(100) +
                                   extended(0xB6, port_b) + nops(wait) +
                                   copy_byte(port_b + 1, 0xE000),
                        .edits = {{"free_running: true", "free_running: " + free_running}}});
        test.run(500);
        return (test.board.peek(0xE000) & 0x40) != 0;
    };
    CHECK_FALSE(flag_after(7, "true"));  // read in cycle 239
    CHECK(flag_after(8, "true"));        // in 241, after the fall at 16 + 7 * 32
    CHECK_FALSE(flag_after(50, "false"));
}

TEST_CASE("Faults at port pins show on the sensed lines") {
    const auto lines_with = [](const std::string& fault) {
        TestBoard test(
            {set_up_port(port_a, 0x7F, 0x05) + set_up_port(port_b, 0xFF, 0x01), {fault}});
        test.run(100);
        return test.board.lines();
    };
    CHECK(lines_with("stuck:PA2=0") == 0x0101);
    CHECK(lines_with("stuck:PB7=1") == 0x8105);
    CHECK(lines_with("bridge:PA1,PA2") == 0x0101);
    CHECK(lines_with("bridge:PA0,PA2") == 0x0105);
    CHECK(lines_with("bridge:PA6,PB0") == 0x0005);
    CHECK(lines_with("stuck:RESET=0") == port_lines);
}

TEST_CASE("A pulse on CA2 lasts one cycle") {
    TestBoard test({store(port_a + 1, 0x2C) + extended(0xB6, port_a), {"bridge:PA0,CA2"}});
    test.run(100);
    REQUIRE(test.edges.size() == 2);
    CHECK(test.edges[0] == Edge{13, 0xFF7E});  // from the end of the read
    CHECK(test.edges[1] == Edge{15, 0xFF7F});  // from the start of cycle 15
}

TEST_CASE("Auxiliary lines follow the user port, and spare contacts ground their pins") {
    TestBoard test({.program = allow_interrupts() + set_up_port(0xEFF4, 0x0F, 0x05),
                    .edits = {{"", "aux: {sensed_port: UPA, spare_contacts: [UPA7, UCA1, NMI]}"}}});
    test.board.set_contacts(100, contact_bit(first_spare_contact));
    test.board.set_contacts(200, contact_bit(first_spare_contact + 1));
    test.board.set_contacts(300, contact_bit(first_spare_contact + 2));
    test.run(150);
    CHECK(test.edges.back() == Edge{100, 0x75FF7F});
    CHECK(test.board.peek(0xEFF5) == 0x04);
    CHECK(test.run_to_handler() > 300);
    CHECK(test.board.peek(0xEFF5) == 0x84);
}

TEST_CASE("The user PIA's loopback plug joins the ports both ways, and the handshake lines") {
    const Edits plug{{"", "aux: {loopback: true}"}};
    // A drives the low half and B the high half. Then CA2 falls, and CB2 stays high.
    const Code program = set_up_port(0xEFF4, 0x0F, 0x05) + set_up_port(0xEFF6, 0xF0, 0xC0) +
                         copy_byte(0xEFF4, 0xE000) + copy_byte(0xEFF6, 0xE001) +
                         store(0xEFF5, 0x34) + copy_byte(0xEFF5, 0xE002) +
                         copy_byte(0xEFF7, 0xE003) + store(0xEFF7, 0x34);
    TestBoard test({.program = program, .edits = plug, .seed = 1});
    test.run(200);
    CHECK(test.board.peek(0xE000) == 0xC5);
    CHECK(test.board.peek(0xE001) == 0xC5);
    CHECK(test.board.peek(0xE002) == 0x34);
    CHECK(test.board.peek(0xE003) == 0x84);
    CHECK(test.board.peek(0xEFF5) == 0xB4);

    TestBoard faulty({.program = program, .faults = {"stuck:UPA2=0"}, .edits = plug});
    faulty.run(200);
    CHECK(faulty.board.peek(0xE001) == 0xC1);
}

TEST_CASE("With a loopback plug a character comes back at the baud rate") {
    TestBoard test(
        {.program =
             allow_interrupts() + store(0xEFF8, 0x03) + store(0xEFF8, 0x95) + store(0xEFF9, 0xA7),
         .edits = {{"loopback: false", "loopback: true"}, {"acia: none", "acia: FIRQ"}}});
    // One bit of waiting and nine and a half of the frame, at 9600 baud; then the CPU's entry.
    const Cycle arrival = 2188;
    const Cycle entry = test.run_to_handler(5000);
    CHECK(entry >= arrival + 12);
    CHECK(entry <= arrival + 14);
    CHECK(test.board.peek(0xEFF8) == 0x83);
    CHECK(test.board.peek(0xEFF9) == 0xA7);
}

TEST_CASE("Snapshots and the way a run is cut up change nothing") {
    // Copies a counter to port B and port B's control register to port A, for ever.
    const Code loop = Code{0x5C} + extended(0xF7, port_b) + copy_byte(port_b + 1, port_a) +
                      extended(0xB6, port_b) + Code{0x20, 0xF1};
    const Setup setup{
        .program = set_up_port(port_a, 0x7F, 0, 0x34) + set_up_port(port_b, 0xFF, 0) + loop,
        .seed = 7};
    TestBoard whole(setup);
    std::mt19937_64 random(1);
    for (Cycle at = 0; at < 50'000; at += 1 + random() % 60) {
        const bool resets = random() % 50 == 0;
        whole.board.set_contacts(at,
                                 contact_bit(resets ? reset_contact : random() % reset_contact));
    }
    TestBoard pieces = whole;
    whole.run(60'000);
    for (Cycle until = 0; until < 60'000;) {
        until = std::min<Cycle>(until + random() % 40, 60'000);
        const Board snapshot = pieces.board;
        std::vector<Edge> discarded;
        pieces.board.run_until(until + 100, discarded);
        pieces.board = snapshot;
        pieces.board.run_until(until, pieces.edges);
    }
    CHECK(whole.edges.size() > 2000);
    CHECK(pieces.edges == whole.edges);
    CHECK(pieces.board.now() == whole.board.now());
    CHECK(pieces.board.register_bytes() == whole.board.register_bytes());
}
