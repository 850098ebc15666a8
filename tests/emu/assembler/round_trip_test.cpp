#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <set>
#include <sstream>

#include "emu/assembler/disassembler.hpp"
#include "emu/assembler/statement.hpp"
#include "host/base/builtin.hpp"
#include "tests/emu/assembler/assembled.hpp"
#include "tests/support/monitors.hpp"

namespace kitrig::emu {
namespace {

template <typename Number>
rc::Gen<Number> any_of_full_range() {
    return rc::gen::resize(100, rc::gen::arbitrary<Number>());
}

TEST_CASE("any bytes come back from their disassembly") {
    CHECK(rc::check([] {
        const CpuType cpu = *rc::gen::element(CpuType::m6800, CpuType::m6809);
        MemoryImage image;
        std::vector<std::uint16_t> entries;
        for (int blocks = *rc::gen::inRange(1, 4); blocks > 0; --blocks) {
            const MemoryBlock block{
                *rc::gen::oneOf(any_of_full_range<std::uint16_t>(),
                                rc::gen::element<std::uint16_t>(0, 0xE0, 0xFFE0)),
                *rc::gen::container<std::vector<std::uint8_t>>(any_of_full_range<std::uint8_t>())};
            image.add(block);
            for (std::size_t offset = 0; offset < block.bytes.size(); offset += 7) {
                entries.push_back(block.address + offset);
            }
        }
        image.start = *rc::gen::element<std::uint16_t>(0, 0xE000);
        RC_ASSERT(assemble(disassemble(cpu, image, entries), cpu).image == image);
    }));
}

// Bytes that do not assemble back become FCB, so the property above would not notice a form that
// is lost.
TEST_CASE("any offset and address is decoded as it was written") {
    CHECK(rc::check([] {
        const int number = *rc::gen::oneOf(rc::gen::resize(100, rc::gen::inRange(-130, 130)),
                                           rc::gen::resize(100, rc::gen::inRange(-32768, 32768)));
        for (const std::string form :
             {"@,X", "[@,S]", ">@,Y", "@,PCR", "[@,PCR]", "[@]", "@", ">@", "#@"}) {
            const std::string source =
                " CMPY " + std::string(form).replace(form.find('@'), 1, std::to_string(number));
            const auto bytes = assemble(source, CpuType::m6809).image.blocks().at(0).bytes;
            const Instruction decoded = decode_instruction(CpuType::m6809, bytes, 0);
            RC_ASSERT(decoded.mnemonic == "CMPY" && decoded.size == bytes.size());
            RC_ASSERT(assembled(" " + decoded.text()) == assembled(source));
        }
    }));
}

TEST_CASE("the disassembly labels what it reaches, and leaves the rest as data") {
    const Assembly program =
        assemble(" ORG $E000\nL LDA T\n BNE L\n RTS\nT FCB $86,1\n END L", CpuType::m6809);
    CHECK(disassemble(CpuType::m6809, program.image, {0xE000}) ==
          "        ORG     $E000\n"
          "LE000   LDA     DE006                   ; E000 B6 E0 06\n"
          "        BNE     LE000                   ; E003 26 FB\n"
          "        RTS                             ; E005 39\n"
          "DE006   FCB     $86,$01                 ; E006\n"
          "        END     $E000\n");
}

// Where the instructions of a source start, by its listing.
std::set<int> instruction_addresses(const Assembly& assembly, CpuType cpu) {
    constexpr std::size_t address_column = 7;
    constexpr std::size_t source_column = 28;
    std::set<int> addresses;
    std::istringstream rows(assembly.listing);
    for (std::string row; std::getline(rows, row);) {
        if (row.size() > source_column &&
            is_instruction(parse_statement(row.substr(source_column), cpu).operation, cpu)) {
            addresses.insert(std::stoi(row.substr(address_column, 4), nullptr, 16));
        }
    }
    return addresses;
}

// Disassembles from the vectors, as the command does.
std::set<int> instructions_after_round_trip(const Reference& reference) {
    const Profile& profile = *reference.profile;
    MemoryImage image;
    image.add({profile.monitor_rom.first, reference.rom});
    std::vector<std::uint16_t> entries;
    for (int vector = profile.cpu == CpuType::m6809 ? 0xFFF2 : 0xFFF8; vector < 0xFFFF;
         vector += 2) {
        entries.push_back(images::rom_word(reference.rom, profile, vector).value());
    }
    const Assembly again = assemble(disassemble(profile.cpu, image, entries), profile.cpu);
    CHECK(again.image == image);
    return instruction_addresses(again, profile.cpu);
}

TEST_CASE("the built-in monitors come back from their disassembly, and as code") {
    for (const std::string& board : builtin_boards()) {
        const Reference reference = images::load_reference(board);
        const CpuType cpu = reference.profile->cpu;
        const auto source = builtin_file("boards/" + board + "/monitor.asm").value();
        const std::set<int> written =
            instruction_addresses(assemble(std::string(source.begin(), source.end()), cpu), cpu);
        const std::set<int> found = instructions_after_round_trip(reference);
        std::size_t right = 0;
        for (const int address : found) {
            right += written.count(address);
        }
        MESSAGE(board, ": ", right, " of ", written.size(), " instructions found, and ",
                found.size() - right, " false ones");
        CHECK(right * 100 >= written.size() * 98);
        CHECK((found.size() - right) * 100 <= written.size() * 2);
    }
}

TEST_CASE("the 1987 PROM comes back from its disassembly, and as code") {
    if (const auto path = test::outside_data("enp6809/monitor-1987.bin")) {
        const auto profile = test::profile_6809();
        const auto found =
            instructions_after_round_trip({profile, images::load_rom(*path, *profile)});
        MESSAGE(found.size(), " instructions found");
        // With fewer, more than its two tables, its vectors and its padding would be data.
        CHECK(found.size() >= 571);
    }
}

}  // namespace
}  // namespace kitrig::emu
