#include "emu/assembler/opcodes.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "emu/assembler/disassembler.hpp"
#include "emu/cpu/m6800.hpp"
#include "emu/cpu/m6809.hpp"
#include "tests/emu/assembler/assembled.hpp"
#include "tests/tools/cpu-vectors/recording_bus.hpp"

namespace kitrig::emu {
namespace {

using Code = std::vector<std::uint8_t>;

constexpr std::uint16_t code_address = 0x4000;

// How many bytes of `code` the CPU takes in one step, or 0 if it stops at them.
template <typename Cpu>
std::size_t length_on(const Code& code) {
    static test::RecordingBus bus;
    bus.cycles.clear();
    bus.used_reads.clear();
    std::copy(code.begin(), code.end(), bus.memory.begin() + code_address);
    Cpu cpu;
    cpu.registers.pc = code_address;
    cpu.step(bus);
    // After a jump, only the bytes that it has read can tell.
    const std::size_t advance = cpu.registers.pc - code_address;
    const bool has_jumped = advance > code.size();
    std::size_t length = has_jumped ? 0 : advance;
    while (has_jumped && length < code.size() &&
           std::count(bus.used_reads.begin(), bus.used_reads.end(), code_address + length) > 0) {
        ++length;
    }
    return cpu.undefined_opcode_address() ? 0 : length;
}

// The padding leads far from the code, so that no operand is read from there.
Code padded(Code code) {
    code.resize(longest_instruction_bytes + 1, 0x55);
    return code;
}

std::size_t decoded_length(CpuType cpu, const Code& code) {
    const Instruction instruction = decode_instruction(cpu, code, code_address);
    return instruction.mnemonic == "FCB" ? 0 : instruction.size;
}

TEST_CASE("the 6800's table has the CPU's opcodes and lengths") {
    CHECK(opcodes(CpuType::m6800).size() == 197);
    for (int code = 0; code < 0x100; ++code) {
        INFO(hex_text(code, 2));
        const Code bytes = padded({static_cast<std::uint8_t>(code)});
        CHECK(decoded_length(CpuType::m6800, bytes) == length_on<M6800>(bytes));
    }
}

TEST_CASE("the 6809's table has the CPU's opcodes and lengths") {
    std::size_t defined = 0;
    for (const Code& page : {Code{}, Code{0x10}, Code{0x11}}) {
        for (int code = 0; code < 0x100; ++code) {
            Code bytes = page;
            bytes.push_back(code);
            if (bytes.size() == 1 && (code == 0x10 || code == 0x11)) {
                continue;
            }
            INFO(hex_text(bytes.front(), 2), " ", hex_text(code, 2));
            bytes = padded(bytes);
            const std::size_t length = length_on<M6809>(bytes);
            CHECK(decoded_length(CpuType::m6809, bytes) == length);
            defined += length > 0 ? 1 : 0;
        }
    }
    CHECK(opcodes(CpuType::m6809).size() == defined);
}

TEST_CASE("indexed postbytes have the CPU's lengths") {
    for (int postbyte = 0; postbyte < 0x100; ++postbyte) {
        INFO(hex_text(postbyte, 2));
        const Code bytes = padded({0xA6, static_cast<std::uint8_t>(postbyte)});
        // These forms ignore the register's bits, and source can only leave them clear.
        const int form = postbyte & 0x8F;
        const bool has_spare_bits =
            (form == 0x8C || form == 0x8D || form == 0x8F) && (postbyte & 0x60) != 0;
        CHECK(decoded_length(CpuType::m6809, bytes) ==
              (has_spare_bits ? 0 : length_on<M6809>(bytes)));
    }
}

TEST_CASE("every addressing mode of the 6809 has Motorola's encoding") {
    check_sources(CpuType::m6809,
                  {{" NOP\n SWI2\n SWI3", "12 10 3F 11 3F"},
                   {" LDA #$12\n LDD #$1234\n CMPS #-1", "86 12 CC 12 34 11 8C FF FF"},
                   {" LDA $12\n LDA >$12\n LDA <$E012", "96 12 B6 00 12 96 12"},
                   {" STY $1234\n JMP $12\n JSR [$1234]", "10 BF 12 34 0E 12 AD 9F 12 34"},
                   {" LDA ,X\n LDA 0,Y\n LDA <<0,U", "A6 84 A6 A4 A6 40"},
                   {" LDA 15,S\n LDA -16,X", "A6 6F A6 10"},
                   {" LDA 16,X\n LDA -128,Y\n LDA <1,X", "A6 88 10 A6 A8 80 A6 88 01"},
                   {" LDA 128,U\n LDA >1,S", "A6 C9 00 80 A6 E9 00 01"},
                   {" LDA A,X\n LDA B,Y\n LDA D,U", "A6 86 A6 A5 A6 CB"},
                   {" LDA ,X+\n LDA ,Y++\n LDA ,-U\n LDA ,--S", "A6 80 A6 A1 A6 C2 A6 E3"},
                   {" LDA [,X]\n LDA [1,X]\n LDA [$1234,Y]", "A6 94 A6 98 01 A6 B9 12 34"},
                   {" LDA [A,X]\n LDA [,X++]\n LDA [,--Y]", "A6 96 A6 91 A6 B3"},
                   {" LEAX *,PCR\n LEAX $1000,PCR", "30 8C FD 30 8D 0F F9"},
                   {" LDY [*,PCR]\n LDA 5,PC", "10 AE 9C FC A6 8C 05"},
                   {" BRA *\n BHS *+129\n BSR *-126", "20 FE 24 7F 8D 80"},
                   {" LBRA *\n LBEQ *\n LBSR $1000", "16 FF FD 10 27 FF FC 17 0F F6"},
                   {" TFR A,DP\n EXG D,PC", "1F 8B 1E 05"},
                   {" PSHS D,U,PC\n PULU CC,S\n PSHS #$30", "34 C6 37 41 34 30"},
                   {" INX\n PSHA\n LDAA #1\n CPX #1", "30 01 34 02 86 01 8C 00 01"}});
}

TEST_CASE("every addressing mode of the 6800 has Motorola's encoding") {
    check_sources(CpuType::m6800,
                  {{" NOP\n PSHA\n PSH B\n TAB", "01 36 37 16"},
                   {" LDAA #$12\n LDA B #$12\n LDX #$1234", "86 12 C6 12 CE 12 34"},
                   {" STAA $12\n STA A >$12\n STX $1234", "97 12 B7 00 12 FF 12 34"},
                   {" INC $12\n JSR $12", "7C 00 12 BD 00 12"},
                   {" LDAA 255,X\n ORA B ,X\n ADD A X\n JSR 0,X", "A6 FF EA 00 AB 00 AD 00"},
                   {" BRA *\n BLE *+2\n BSR *", "20 FE 2F 00 8D FE"}});
}

// The round trips cannot see two names that have changed places.
TEST_CASE("each mnemonic has Motorola's opcode") {
    const auto codes_of = [](CpuType cpu, Mode mode, const std::vector<std::string>& names) {
        std::string text;
        for (const std::string& name : names) {
            for (const Opcode& opcode : opcodes_named(cpu, name)) {
                text += opcode.mode == mode ? hex_text(opcode.code, 2 * opcode.size()) + " " : "";
            }
        }
        return text;
    };
    for (const CpuType cpu : {CpuType::m6800, CpuType::m6809}) {
        CHECK(codes_of(cpu, Mode::extended, {"ADCA", "ADDB", "ANDA", "ASL",  "ASR",  "BITB", "CLR",
                                             "CMPA", "COM",  "DEC",  "EORB", "INC",  "LSR",  "NEG",
                                             "ORAA", "ROL",  "ROR",  "SBCB", "SUBA", "TST"}) ==
              "B9 FB B4 78 77 F5 7F B1 73 7A F8 7C 74 70 BA 79 76 F2 B0 7D ");
        CHECK(codes_of(cpu, Mode::relative8,
                       {"BCC", "BCS", "BEQ", "BGE", "BGT", "BHI", "BLE", "BLS", "BLT", "BMI", "BNE",
                        "BPL", "BVC", "BVS"}) == "24 25 27 2C 2E 22 2F 23 2D 2B 26 2A 28 29 ");
    }
    CHECK(codes_of(CpuType::m6800, Mode::inherent,
                   {"ABA", "CBA", "CLC", "CLI", "CLV", "DAA", "DES", "DEX", "INS", "INX", "RTI",
                    "SBA", "SEC", "SEI", "SEV", "TAP", "TBA", "TPA", "TSX", "TXS", "WAI"}) ==
          "1B 11 0C 0E 0A 19 34 09 31 08 3B 10 0D 0F 0B 06 17 07 30 35 3E ");
    CHECK(codes_of(CpuType::m6809, Mode::indexed,
                   {"ADDD", "CMPD", "CMPU", "CMPY", "LDS", "LDU", "LEAS", "LEAU", "STD", "SUBD"}) ==
          "E3 10A3 11A3 10AC 10EE EE 32 33 ED A3 ");
}

}  // namespace
}  // namespace kitrig::emu
