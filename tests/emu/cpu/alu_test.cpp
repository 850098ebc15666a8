#include "emu/cpu/alu.hpp"

#include <doctest/doctest.h>

#include <initializer_list>

using namespace kitrig::emu;

namespace {

std::uint8_t flags_of_sum(int as_unsigned, int as_signed) {
    const std::uint8_t result = as_unsigned;
    return alu::flag_if(result >= 0x80, flag::negative) | alu::flag_if(result == 0, flag::zero) |
           alu::flag_if(as_signed < -128 || as_signed > 127, flag::overflow) |
           alu::flag_if(as_unsigned != result, flag::carry);
}

int as_signed(int byte) {
    return byte < 0x80 ? byte : byte - 0x100;
}

std::uint8_t packed_decimal(int value) {
    return value / 10 % 10 * 16 + value % 10;
}

}  // namespace

TEST_CASE("sums and differences of all bytes agree with integer arithmetic") {
    int wrong = 0;
    for (int inputs = 0; inputs < 0x20000; ++inputs) {
        const std::uint8_t left = inputs;
        const std::uint8_t right = inputs >> 8;
        const int carry = inputs >> 16;
        std::uint8_t cc = 0;
        const int sum = left + right + carry;
        const unsigned half = alu::flag_if(left % 16 + right % 16 + carry > 15, flag::half_carry);
        wrong += alu::add(cc, left, right, carry) != (sum & 0xFF);
        wrong += cc != (flags_of_sum(sum, as_signed(left) + as_signed(right) + carry) | half);
        cc = 0;
        const int difference = left - right - carry;
        wrong += alu::subtract(cc, left, right, carry) != (difference & 0xFF);
        wrong += cc != flags_of_sum(difference, as_signed(left) - as_signed(right) - carry);
    }
    CHECK(wrong == 0);
}

TEST_CASE("DAA makes every addition of two decimal bytes decimal") {
    for (int left = 0; left < 100; ++left) {
        for (int right = 0; right < 100; ++right) {
            std::uint8_t cc = 0;
            const std::uint8_t sum = alu::add(cc, packed_decimal(left), packed_decimal(right));
            REQUIRE(alu::decimal_adjust(cc, sum) == packed_decimal(left + right));
            REQUIRE((cc & flag::carry) == (left + right) / 100);
        }
    }
}

TEST_CASE("branches after a comparison order signed and unsigned bytes") {
    for (const std::uint8_t left : {0x00, 0x01, 0x7F, 0x80, 0x81, 0xFF}) {
        for (const std::uint8_t right : {0x00, 0x01, 0x7F, 0x80, 0x81, 0xFF}) {
            std::uint8_t cc = 0;
            CHECK(alu::apply(alu::Binary::cmp, cc, left, right) == left);
            CHECK(alu::is_branch_taken(0x22, cc) == (left > right));
            CHECK(alu::is_branch_taken(0x25, cc) == (left < right));
            CHECK(alu::is_branch_taken(0x26, cc) == (left != right));
            CHECK(alu::is_branch_taken(0x2C, cc) == (as_signed(left) >= as_signed(right)));
            CHECK(alu::is_branch_taken(0x2F, cc) == (as_signed(left) <= as_signed(right)));
        }
    }
}

TEST_CASE("operations on one byte") {
    struct Example {
        alu::Unary operation;
        std::uint8_t value, result, flags;
    };
    using enum alu::Unary;
    for (const Example example : {Example{neg, 0x80, 0x80, 0x0B},
                                  {com, 0xFF, 0x00, 0x05},
                                  {lsr, 0x80, 0x40, 0x00},
                                  {ror, 0x02, 0x81, 0x08},
                                  {asr, 0x81, 0xC0, 0x09},
                                  {asl, 0x40, 0x80, 0x0A},
                                  {rol, 0x80, 0x01, 0x03},
                                  {dec, 0x80, 0x7F, 0x03},
                                  {inc, 0x7F, 0x80, 0x0B},
                                  {tst, 0x00, 0x00, 0x05},
                                  {clr, 0x55, 0x00, 0x04}}) {
        CAPTURE(example.operation);
        std::uint8_t cc = flag::carry;
        CHECK(alu::apply(example.operation, cc, example.value) == example.result);
        CHECK(cc == example.flags);
    }
}
