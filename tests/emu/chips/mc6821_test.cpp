#include "emu/chips/mc6821.hpp"

#include <doctest/doctest.h>

#include <initializer_list>

using kitrig::emu::Mc6821;
using kitrig::emu::PiaSide;

namespace {

constexpr int data_a = 0;
constexpr int control_a = 1;
constexpr int data_b = 2;
constexpr int control_b = 3;

void pulse_c1(PiaSide& side) {
    side.set_inputs(0xFF, false, true);
    side.set_inputs(0xFF, true, true);
}

}  // namespace

TEST_CASE("PIA: control bit 2 chooses between direction and data, and reset clears both") {
    for (const int data : {data_a, data_b}) {
        Mc6821 pia;
        pia.write(data, 0x0F);
        CHECK(pia.read(data) == 0x0F);
        CHECK(pia.side(data).port_output() == 0xF0);
        pia.write(data + 1, 0xC4);
        CHECK(pia.read(data + 1) == 0x04);
        pia.write(data, 0x05);
        CHECK(pia.side(data).port_output() == 0xF5);
        pia.reset();
        CHECK(pia.read(data) == 0);
        CHECK(pia.read(data + 1) == 0);
        CHECK(pia.side(data).port_output() == 0xFF);
    }
}

TEST_CASE("PIA: port A reads its pins, port B its latch, and only port B floats") {
    Mc6821 pia;
    for (const int data : {data_a, data_b}) {
        pia.write(data, 0x0F);
        pia.write(data + 1, 0x04);
        pia.write(data, 0xFF);
        pia.side(data).set_inputs(0x51, true, true);
    }
    CHECK(pia.read(data_a) == 0x51);
    CHECK(pia.read(data_b) == 0x5F);
    CHECK(pia.a.unpulled_bits() == 0);
    CHECK(pia.b.unpulled_bits() == 0xF0);
}

TEST_CASE("PIA: each control input sets its flag on the chosen edge alone") {
    for (const int data : {data_a, data_b}) {
        for (const bool rising : {false, true}) {
            Mc6821 pia;
            PiaSide& side = pia.side(data);
            side.set_inputs(0xFF, rising, rising);
            side.write_control(rising ? 0x16 : 0x04);
            side.read_data();
            side.set_inputs(0xFF, !rising, !rising);
            CHECK((side.control() & 0xC0) == 0);
            side.set_inputs(0xFF, rising, !rising);
            CHECK((side.control() & 0xC0) == 0x80);
            side.set_inputs(0xFF, rising, rising);
            CHECK((side.control() & 0xC0) == 0xC0);
        }
    }
}

TEST_CASE("PIA: a flag interrupts once enabled, and only a read of the data clears it") {
    for (const int enable : {0x01, 0x08}) {
        Mc6821 pia;
        pia.b.set_inputs(0xFF, enable != 0x01, enable != 0x08);
        CHECK_FALSE(pia.b.requests_interrupt());
        pia.write(control_b, enable);
        pia.read(data_b);  // the direction register
        pia.write(control_b, enable | 0x04);
        pia.read(control_b);
        pia.write(data_b, 0);
        pia.peek(data_b);
        pia.read(data_a);
        CHECK(pia.b.requests_interrupt());
        CHECK_FALSE(pia.a.requests_interrupt());
        pia.read(data_b);
        CHECK_FALSE(pia.b.requests_interrupt());
    }
}

TEST_CASE("PIA: C2 as an output follows bit 3 and has no flag") {
    Mc6821 pia;
    pia.a.set_inputs(0xFF, true, false);
    pia.write(control_a, 0x3C);
    CHECK(pia.a.c2_output());
    pia.a.set_inputs(0xFF, true, true);
    CHECK(pia.read(control_a) == 0x3C);
    pia.write(control_a, 0x34);
    CHECK_FALSE(pia.a.c2_output());
    pia.write(control_a, 0x04);
    CHECK(pia.a.c2_output());
}

TEST_CASE("PIA: a read strobes CA2 and a write CB2, until C1 or the end of the pulse") {
    for (const bool is_pulse : {false, true}) {
        Mc6821 pia;
        pia.write(control_a, is_pulse ? 0x2C : 0x24);
        pia.write(control_b, is_pulse ? 0x2C : 0x24);
        pia.write(data_a, 0);
        pia.read(data_b);
        CHECK((pia.a.c2_output() && pia.b.c2_output()));
        pia.read(data_a);
        pia.write(data_b, 0);
        Mc6821 timed_out = pia;
        timed_out.end_pulses();
        CHECK(timed_out.a.c2_output() == is_pulse);
        CHECK(timed_out.b.c2_output() == is_pulse);
        pulse_c1(pia.a);
        pulse_c1(pia.b);
        CHECK(pia.a.c2_output() == !is_pulse);
        CHECK(pia.b.c2_output() == !is_pulse);
    }
}

TEST_CASE("PIA: CB1 ends a handshake only if its flag was cleared first") {
    Mc6821 pia;
    pia.write(control_b, 0x24);
    pulse_c1(pia.b);
    pia.write(data_b, 0);
    pulse_c1(pia.b);
    CHECK_FALSE(pia.b.c2_output());
    pia.read(data_b);
    pulse_c1(pia.b);
    CHECK(pia.b.c2_output());
}
