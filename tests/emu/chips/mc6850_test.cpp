#include "emu/chips/mc6850.hpp"

#include <doctest/doctest.h>

#include <string>

using kitrig::emu::Mc6850;

namespace {

constexpr int by_16_8n1 = 0x15;
constexpr int by_16_7e1 = 0x09;

struct SerialBench {
    explicit SerialBench(int control) {
        acia.write(0, 0x03, now);
        acia.write(0, control, now);
    }

    void wait(Mc6850::Tick ticks) {
        now += ticks;
        while (acia.next_event() <= now) {
            acia.run_next_event();
        }
    }

    void receive(const std::string& bits) {
        for (const char bit : bits + "1") {
            acia.set_rxd(bit == '1', now);
            wait(16);
        }
    }

    std::string sent_bits(int count, int ticks_per_bit = 16) {
        std::string bits;
        for (int bit = 0; bit < count; ++bit) {
            wait(ticks_per_bit);
            bits += acia.txd() ? '1' : '0';
        }
        return bits;
    }

    Mc6850 acia;
    Mc6850::Tick now = 0;
};

}  // namespace

TEST_CASE("ACIA: it stays in reset from power-on until a master reset is given and lifted") {
    Mc6850 acia;
    acia.write(0, by_16_8n1, 0);
    CHECK_FALSE(acia.is_defined(0));
    acia.write(0, 0x03, 0);
    CHECK(acia.is_defined(0));
    CHECK_FALSE(acia.is_defined(1));
    CHECK(acia.read(0) == 0);
    CHECK(acia.rts());
    acia.write(0, by_16_8n1, 0);
    CHECK(acia.read(0) == Mc6850::transmit_empty);
    CHECK_FALSE(acia.rts());
}

TEST_CASE("ACIA: every word format and divider, with two characters back to back") {
    const std::string frames[] = {"01000001011", "01000001111", "0100000101",  "0100000111",
                                  "01000001111", "0100000111",  "01000001111", "01000001101"};
    const int dividers[] = {1, 16, 64};
    for (int control = 0; control < 32; ++control) {
        if (control % 4 == 3) {
            continue;
        }
        const std::string& frame = frames[control / 4];
        const int divider = dividers[control % 4];
        SerialBench bench(control);
        bench.acia.write(1, 0xC1, bench.now);
        CHECK(bench.acia.read(0) == 0);
        std::string sent = bench.sent_bits(1, divider);
        CHECK(bench.acia.read(0) == Mc6850::transmit_empty);
        bench.acia.write(1, 0xC1, bench.now);
        sent += bench.sent_bits(2 * frame.size() + 1, divider);
        CHECK(sent == std::string(frame).append(frame).append("11"));
        CHECK(bench.acia.next_event() == Mc6850::no_event);
    }
}

TEST_CASE("ACIA: transmit control gives the interrupt, RTS and break, and CTS holds back") {
    SerialBench bench(by_16_8n1 | 0x20);
    CHECK(bench.acia.read(0) == (Mc6850::interrupt | Mc6850::transmit_empty));
    bench.acia.set_cts(true);
    CHECK(bench.acia.read(0) == Mc6850::not_clear_to_send);
    bench.acia.write(0, by_16_8n1 | 0x40, 0);
    CHECK(bench.acia.rts());
    bench.acia.write(0, by_16_8n1 | 0x60, 0);
    CHECK_FALSE(bench.acia.rts());
    CHECK_FALSE(bench.acia.txd());
}

TEST_CASE("ACIA: a character arrives with its errors, and a short start bit is ignored") {
    SerialBench bench(by_16_7e1 | 0x80);
    bench.acia.set_rxd(false, bench.now);
    bench.wait(7);
    bench.receive("11111111111");
    CHECK_FALSE(bench.acia.requests_interrupt());
    const auto status_after = [&](const std::string& bits) {
        bench.receive(bits);
        const int status = bench.acia.read(0);
        CHECK(bench.acia.read(1) == 0x41);
        CHECK_FALSE(bench.acia.requests_interrupt());
        return status;
    };
    CHECK(status_after("0100000111") == (0x83 | Mc6850::parity_error));
    CHECK(status_after("0100000100") == (0x83 | Mc6850::framing_error));
    CHECK(status_after("0100000101") == 0x83);
}

TEST_CASE("ACIA: an overrun shows after the good character has been read") {
    SerialBench bench(by_16_8n1);
    bench.receive("0100000001");
    bench.receive("0010000001");
    CHECK(bench.acia.read(0) == 0x03);
    CHECK(bench.acia.read(1) == 0x01);
    CHECK(bench.acia.read(0) == (0x03 | Mc6850::overrun));
    bench.acia.read(1);
    CHECK(bench.acia.read(0) == 0x02);
}

TEST_CASE("ACIA: a lost carrier stops the receiver and stays until status and data are read") {
    SerialBench bench(by_16_8n1 | 0x80);
    bench.acia.set_dcd(true);
    bench.receive("0100000001");
    bench.acia.set_dcd(false);
    bench.acia.read(1);
    CHECK(bench.acia.read(0) == (0x82 | Mc6850::carrier_lost));
    bench.acia.read(1);
    CHECK(bench.acia.read(0) == 0x02);
}
