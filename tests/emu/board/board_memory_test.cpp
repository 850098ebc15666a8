#include <doctest/doctest.h>

#include "tests/emu/board/test_board.hpp"

using namespace kitrig::emu;
using namespace kitrig::test;

namespace {

struct ListeningOracle : UnknownOracle {
    std::uint8_t resolve(const UnknownRead& read) override {
        reads.push_back(read);
        return 0x12;  // also a NOP
    }
    std::vector<UnknownRead> reads;
};

int result_of(const Setup& setup, std::size_t ram_offset = 0) {
    TestBoard test(setup);
    test.run(200);
    return test.board.ram()[ram_offset];
}

}  // namespace

TEST_CASE("RAM keeps a write; the PROM, an empty socket and an empty address do not") {
    CHECK(result_of({store(0xE7FF, 0x5A) + copy_byte(0xE7FF, 0xE000)}) == 0x5A);
    CHECK(result_of({store(0xF800, 0x5A) + copy_byte(0xF800, 0xE000)}) == 0x86);
    CHECK(result_of({store(0xF000, 0x5A) + copy_byte(0xF000, 0xE000)}) == 0xFF);
    CHECK(result_of({store(0xE800, 0x5A) + copy_byte(0xE800, 0xE001)}, 1) == 0xFF);
}

TEST_CASE("Ignored address lines make mirrors, and RAM blocks lie end to end") {
    TestBoard test({.program = store(0xC123, 1) + store(0x0005, 2) + store(0xEEF1, 0x04),
                    .edits = {{"E000-E7FF}",
                               "E000-E7FF, ignores: [A13]}\n  - {device: ram, range: 0000-007F}"},
                              {"EFF0-EFF3}", "EFF0-EFF3, ignores: [A8]}"}}});
    test.run(100);
    CHECK(test.board.ram().size() == 0x880);
    CHECK(test.board.peek(0xE123) == 1);
    CHECK(test.board.ram()[0x805] == 2);
    CHECK(test.board.spec().ram_address(0x805) == 5);
    CHECK((test.board.peek(0xEFF1) & 0x3F) == 0x04);
}

TEST_CASE("A seed decides RAM, registers and floating reads") {
    const auto power_on = [](std::uint64_t seed) {
        TestBoard test({.program = copy_byte(0x1000, 0xE000), .seed = seed});
        test.run(50);
        return std::make_pair(Code(test.board.ram().begin(), test.board.ram().end()),
                              test.board.register_bytes());
    };
    CHECK(power_on(1) == power_on(1));
    CHECK(power_on(1).first != power_on(2).first);
    CHECK(power_on(1).first[0] != power_on(2).first[0]);
    CHECK(power_on(1).second != power_on(2).second);
}

TEST_CASE("The oracle is asked once for an unknown RAM byte, and never for a written one") {
    TestBoard test(
        {copy_byte(0xE100, 0xE000) + copy_byte(0xE100, 0xE001) + copy_byte(0xE000, 0xE002)});
    test.board.mark_all_ram_unknown();
    ListeningOracle oracle;
    test.run(100, &oracle);
    REQUIRE(oracle.reads.size() == 1);
    CHECK(oracle.reads[0].source == UnknownRead::Source::ram);
    CHECK(oracle.reads[0].address == 0x100);
    CHECK(oracle.reads[0].cycle == 6);
    CHECK(test.board.peek(0xE001) == 0x12);
    CHECK_FALSE(test.board.is_unknown(0x100));
    CHECK(test.board.is_unknown(0x101));
}

TEST_CASE("The oracle is told of opcodes, and not of dummy reads") {
    TestBoard test({extended(0x7E, 0xE000)});
    test.board.mark_all_ram_unknown();
    ListeningOracle oracle;
    test.run(8, &oracle);  // reset, JMP, and a NOP whose second cycle reads E001
    REQUIRE(oracle.reads.size() == 1);
    CHECK(oracle.reads[0].is_opcode);
    CHECK(test.board.is_unknown(1));
}

TEST_CASE("Empty addresses, port B inputs and an ACIA before its master reset float") {
    TestBoard test({.program = copy_byte(0x1000, 0xE000) + set_up_port(0xEFF6, 0x0F, 0x05) +
                               copy_byte(0xEFF6, 0xE001) + copy_byte(0xEFF8, 0xE002) +
                               store(0xEFF8, 0x03) + copy_byte(0xEFF8, 0xE003) +
                               set_up_port(0xEFF4, 0, 0) + copy_byte(0xEFF4, 0xE004),
                    .edits = {{"", "aux: {pulled_up: [UPB7]}"}}});
    ListeningOracle oracle;
    test.run(200, &oracle);
    REQUIRE(oracle.reads.size() == 3);
    CHECK(oracle.reads[0].source == UnknownRead::Source::floating);
    CHECK(oracle.reads[1].unknown_bits == 0x70);
    CHECK(oracle.reads[2].address == 0xEFF8);
    CHECK(Code(test.board.ram().begin(), test.board.ram().begin() + 5) ==
          Code{0x12, 0x95, 0x12, 0x00, 0xFF});
}

TEST_CASE("Faults of memory and of the buses") {
    const Code through_ram = store(0xE123, 0x0F) + copy_byte(0xE123, 0xE000);
    CHECK(result_of({through_ram, {"ram:E123.4=1", "ram:E123.0=0"}}) == 0x1E);
    CHECK(result_of({through_ram, {"ram:E124.4=1"}}) == 0x0F);
    CHECK(result_of({through_ram, {"rom:F801.7"}}) == 0x8F);
    CHECK(result_of({store(0xE000, 7), {"stuck:A13=1"}}) == 7);
    CHECK(result_of({store(0xC000, 7), {"stuck:A13=1"}}) == 7);
    CHECK(result_of({store(0xC000, 7)}) == 0);

    TestBoard bridged({.faults = {"bridge:A0,A1", "bridge:A1,A2"}});
    bridged.board.poke(0xE000, 0x11);
    bridged.board.poke(0xE007, 0x77);
    CHECK(bridged.board.peek(0xE003) == 0x11);
    CHECK(bridged.board.peek(0xE007) == 0x77);
}

TEST_CASE("A stuck data line spoils reads and writes alike") {
    // The reset vector reads as F000, where the PROM has a mirror. No byte of LDA #7, NEGA,
    // STA E000 has bit 3 set, but the result, F9, has.
    TestBoard test(
        {.program = Code{0x86, 0x07, 0x40} + extended(0xB7, 0xE000),
         .faults = {"stuck:D3=0"},
         .edits = {{"F000-F7FF", "D000-D7FF"}, {"F800-FFFF", "F800-FFFF, ignores: [A11]"}}});
    test.run(11);
    CHECK(test.board.pc() == 0xF006);
    CHECK(test.board.ram()[0] == 0xF1);
    test.board.poke(0xE001, 0xFF);
    CHECK(test.board.peek(0xE001) == 0xF7);
}

TEST_CASE("An undefined opcode stops the CPU until RESET, while time passes") {
    TestBoard test({Code{0x7C, 0xE0, 0x00, 0x01}});  // INC E000
    test.run(1'000'000'000'000);
    CHECK(test.board.undefined_opcode_address() == 0xF803);
    test.board.set_contacts(test.board.now(), test.keys({"RESET"}));
    test.board.set_contacts(test.board.now() + 10, 0);
    test.run(12);
    CHECK_FALSE(test.board.undefined_opcode_address());
    test.run(100);
    CHECK(test.board.peek(0xE000) == 2);
}

TEST_CASE("A PROM of the wrong size is refused") {
    const auto profile =
        std::make_shared<kitrig::Profile>(kitrig::profiles::load_profile("enp6809"));
    CHECK_THROWS_WITH(Board(profile, Code(100)), "the PROM holds 2048 bytes, not 100");
}
