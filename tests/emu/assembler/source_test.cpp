#include <doctest/doctest.h>

#include "emu/assembler/disassembler.hpp"
#include "host/io/images/assembly_file.hpp"
#include "tests/emu/assembler/assembled.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::emu {
namespace {

using test::Containing;

TEST_CASE("expressions have C's precedence and Motorola's numbers") {
    check_sources(CpuType::m6809,
                  {{" FCB 10,$10,0x10,10H,%10,@10,'A,'B'", "0A 10 10 10 02 08 41 42"},
                   {" FCB 1+2*3,(1+2)*3,7/2,7%4,8-2-1", "07 09 03 03 05"},
                   {" FCB 1|2&6,3^1,1<<2+1,$1234>>8,~1,-1", "03 02 08 12 FE FF"},
                   {" ORG 3\n FCB *,**2", "03 06"},
                   {" FCB ' ,',,';", "20 2C 3B"}});
}

TEST_CASE("directives place and define data") {
    check_sources(CpuType::m6809,
                  {{" FDB 1,$ABCD\n FCB 1,,2\n BSZ 2", "00 01 AB CD 01 00 02 00 00"},
                   {" FCC /A B;/ note\n FCC 'C'\n FCC \"D,\",13", "41 20 42 3B 43 44 2C 0D"},
                   {" FCC /A/,13,10 note\n FCC 3,A,B note", "41 0D 0A 41 2C 42"},
                   {"N SET 1\n FCB N\nN SET N+1\n FCB N", "01 02"},
                   {" SETDP $E0\n LDA $E012\n LDA $12", "96 12 B6 00 12"},
                   {" IFEQ 1\n IFNE 1\n FCB 1\n ELSE\n FCB 2\n ENDC\n ELSE\n FCB 3\n ENDC", "03"},
                   {" NAM DEMO\n OPT NOG\n FCB 1\n END\nnotes may follow", "01"}});

    const Assembly assembly =
        assemble(" ORG $E000\nCount RMB 2\nstart RTS\n END START", CpuType::m6809);
    CHECK(assembly.image == MemoryImage{{{0xE002, 0x39}}, 0xE002});
    CHECK(assembly.symbols.at("COUNT") == 0xE000);
    CHECK(place_name(assembly.labels, 0xE001) == "Count+1");
    CHECK(place_name(assembly.labels, 0xDFFF).empty());
}

TEST_CASE("a symbol from further on still gives the shortest form") {
    check_sources(CpuType::m6809, {{" LDA V\n LDA V,X\nV EQU W\nW EQU 5", "96 05 A6 05"},
                                   {" LEAX T,PCR\nT RTS", "30 8C 00 39"},
                                   // Each form of this offset asks for the other.
                                   {" LDA 18-T,X\nT RTS", "A6 88 0F 39"}});
}

TEST_CASE("source is read as people write it") {
    for (const char* source : {
             "LOOP LDA #2 load two\n BRA LOOP",
             "loop:\tlda\t#2\t; it's two\n\tbra Loop\n",
             "  loop: lda #2;two\r\n  bra loop\r\n",
             "* title\n; note\n\n   * note\nLOOP\n LDA #2 * two more\n BRA LOOP",
             "loop:lda #2\nbra loop",
             "ONE = 1\nLOOP LDA #ONE + 1 the sum\n BRA LOOP",
             "TWO=2\nLOOP LDA # TWO\n BRA LOOP",
             "  ONE EQU 1\nLOOP EQU *\n LDA #( ONE + ONE )\n BRA LOOP",
             "END: LDA #2\nBRA END",
             "LOOP\u00A0LDA\u00A0#2\n\u00A0BRA LOOP déjà vu",
         }) {
        INFO(std::string(source));
        CHECK(assembled(source) == "86 02 20 FC");
    }
    check_sources(CpuType::m6809, {{" FCB 1, 2 , 3 three", "01 02 03"},
                                   {" LDA 1, X\n LDA ,X+ next\n PSHS A, B", "A6 01 A6 80 34 06"},
                                   {" RTS back to the caller", "39"}});
    check_sources(CpuType::m6800,
                  {{"PAGE CMP A #1\n BRA PAGE", "81 01 20 FC"}, {" ASL A twice\n CLR B", "48 5F"}});
}

TEST_CASE("a mistake is told with its line and cause") {
    const auto check_causes = [](CpuType cpu, SourceCases cases) {
        for (const auto& each : cases) {
            INFO(each.first);
            const std::string text = assembled("\n" + each.first, cpu);
            CHECK(text.substr(0, 5) == "f:2: ");
            CHECK(text == Containing{each.second});
        }
    };
    check_causes(CpuType::m6809, {{" LDQ #1", "'LDQ' is no instruction"},
                                  {" JMP NOWHERE", "'NOWHERE' is not defined"},
                                  {"A1 EQU A1", "not defined"},
                                  {"1ST NOP", "is not a label"},
                                  {" LDA", "needs an operand"},
                                  {" CLRA #1", "takes no operand"},
                                  {" STA #1", "no immediate form"},
                                  {" LDA #256", "256 does not fit in a byte"},
                                  {" LDA #$1G", "not an expression"},
                                  {" BRA *+130", "128, outside -128 to 127"},
                                  {" LDA 1,Z", "'Z' is not a register"},
                                  {" LDA [,X+]", "step by two"},
                                  {" TFR A,X", "differ in size"},
                                  {" PSHS S", "not a register"},
                                  {" FCB 1/0", "division by zero"},
                                  {" FCB " + std::string(99, '('), "nested too deeply"},
                                  {" FCC /OPEN", "two equal marks"},
                                  {" FCC 9,SHORT", "fewer than 9"},
                                  {" FCC /é/", "ASCII"},
                                  {" FCB \"é\"", "ASCII"},
                                  {" EQU 1", "needs a label"},
                                  {" ORG $10000", "0 to 65535"},
                                  {" IFEQ 0\n NOP\n NOP", "has no ENDC"},
                                  {" ENDC", "has no IFEQ"}});
    check_causes(CpuType::m6800, {{" LEAX 1,X", "of the 6809, not of the 6800"},
                                  {" LDAA 1,Y", "only by X"},
                                  {" LDAA -1,X", "outside 0 to 255"}});
    check_sources(CpuType::m6809, {{"T NOP\nt NOP\n NOP\n LDA",
                                    "f:2: 't' is defined a second time\nf:4: LDA needs an operand"},
                                   {" NOP\n ORG 0\n NOP", "f:3: $0000 is filled a second time"},
                                   {" ORG $FFFF\n FDB 1", "f:2: the code runs past $FFFF"}});
    CHECK(assembled(" RMB T+1\nT NOP") == Containing{"do not settle"});
}

TEST_CASE("the listing has each line's number, address and bytes") {
    CHECK(assemble("* hi\n ORG $E000\nGO LDA #1\n FCC /ABCDEF/", CpuType::m6809).listing ==
          "    1                       * hi\n"
          "    2  E000                  ORG $E000\n"
          "    3  E000 86 01           GO LDA #1\n"
          "    4  E002 41 42 43 44 45   FCC /ABCDEF/\n"
          "       E007 46\n");
}

TEST_CASE("a file's mistakes name the file, whatever its line ends") {
    const test::ScratchFolder folder;
    const auto error_in = [&](const std::string& text) {
        return test::input_error(
            [&] { images::assemble_file(folder.write("p.asm", text), CpuType::m6809); });
    };
    CHECK(error_in("\xEF\xBB\xBFGO NOP\r BRA GO\r\x1A") == "accepted");
    CHECK(error_in(" NOP\r\n LDA\r\n") == Containing{"p.asm:2: LDA needs"});
    CHECK(error_in("* nothing") == Containing{"p.asm: holds no instruction"});
}

}  // namespace
}  // namespace kitrig::emu
