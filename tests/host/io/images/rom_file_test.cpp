#include "host/io/images/rom_file.hpp"

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include "host/base/checksums.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"

namespace kitrig::test {
namespace {

using RomBytes = std::vector<std::uint8_t>;
using Blocks = std::vector<emu::MemoryBlock>;

RomBytes rom_starting_at(std::uint16_t reset, RomBytes code = {0x20, 0xFE}) {
    code.resize(0x7FE, 0x12);
    code.push_back(reset >> 8);
    code.push_back(reset & 0xFF);
    return code;
}

images::PlacedRom placed(images::ImageFormat format, const Blocks& blocks,
                         const std::string& board = "enp6809") {
    emu::MemoryImage image;
    for (const emu::MemoryBlock& block : blocks) {
        image.add(block);
    }
    return images::place_rom(images::parse_image(images::encode_image(image, format), "f"),
                             profiles::load_profile(board), "f");
}

std::string placing_error(images::ImageFormat format, const Blocks& blocks) {
    return input_error([&] { placed(format, blocks); });
}

const RomBytes good_rom = rom_starting_at(0xF800);
const RomBytes blank_bank(0x800, 0xFF);

TEST_CASE("any PROM survives any format and placement") {
    CHECK(rc::check([] {
        const RomBytes rom = rom_starting_at(0xF800, *rc::gen::arbitrary<RomBytes>());
        const auto format =
            *rc::gen::element(images::ImageFormat::binary, images::ImageFormat::s_records,
                              images::ImageFormat::intel_hex);
        const Blocks blocks = *rc::gen::element(
            Blocks{{0, rom}}, Blocks{{0xF800, rom}}, Blocks{{0, rom}, {0x800, rom}},
            Blocks{{0, blank_bank}, {0x1800, rom}}, Blocks{{0xF000, blank_bank}, {0xF800, rom}});
        const images::PlacedRom found = placed(format, blocks);
        RC_ASSERT(found.bytes == rom && found.warnings.empty());
    }));
}

TEST_CASE("the placement is told") {
    using enum images::ImageFormat;
    CHECK(placed(intel_hex, {{0, good_rom}}).placement == "counted from 0, 0000-07FF");
    CHECK(placed(binary, {{0, good_rom}, {0x800, good_rom}}).placement == Containing{"2 times"});
    CHECK(placed(binary, {{0, blank_bank}, {0x7800, good_rom}}).placement ==
          "7800-7FFF, at the top of a larger blank chip");
    const images::PlacedRom sparse = placed(s_records, {{0xF800, {0x12}}, {0xFFFE, {0xF8, 0}}});
    CHECK(sparse.placement == Containing{"F800-FFFF; 2045 bytes not given"});
    CHECK(sparse.bytes.at(1) == 0xFF);
}

TEST_CASE("code and vectors may be in different mirrors") {
    const images::PlacedRom rom =
        placed(images::ImageFormat::s_records, {{0xF000, {0x01}}, {0xFFFE, {0xF0, 0}}}, "d5");
    CHECK(rom.bytes.at(0) == 0x01);
    CHECK(rom.bytes.at(0x7FE) == 0xF0);
    CHECK(rom.warnings.empty());
}

TEST_CASE("a bad reset vector is a warning only where the placement is certain") {
    using enum images::ImageFormat;
    const RomBytes broken = rom_starting_at(0x7800);
    CHECK(placed(binary, {{0, broken}}).bytes == broken);
    CHECK(placed(binary, {{0, broken}}).warnings.at(0) == Containing{"reset vector, 7800"});
    CHECK(placed(binary, {{0, blank_bank}}).warnings.at(0) == Containing{"reset vector, FFFF"});
    CHECK(placed(s_records, {{0xF800, broken}}).warnings.size() == 1);
    CHECK(placing_error(binary, {{0, blank_bank}, {0x800, broken}}) == Containing{"ambiguous"});
    CHECK(placing_error(s_records, {{0x7FE, {0x78, 0}}}) == Containing{"ambiguous"});
}

TEST_CASE("what is not one PROM is refused") {
    using enum images::ImageFormat;
    CHECK(placing_error(binary, {{0, RomBytes(2047)}}) == Containing{"too small: it has 2047"});
    CHECK(placing_error(binary, {{0, RomBytes(2049)}}) == Containing{"too large: it has 2049"});
    CHECK(placing_error(binary, {{0, rom_starting_at(0xF801)}, {0x800, good_rom}}) ==
          Containing{"ambiguous"});
    CHECK(placing_error(binary, {{0, good_rom}, {0x800, blank_bank}}) == Containing{"the top"});
    CHECK(placing_error(s_records, {{0xE000, {1}}, {0xF800, good_rom}}) ==
          Containing{"out of range"});
    CHECK(placing_error(s_records, {{0xF000, good_rom}}) ==
          Containing{"F000-F7FF is out of range"});
    CHECK(placing_error(s_records, {{0xF800, {1, 2}}}) == Containing{"no reset vector"});
}

TEST_CASE("checksums match their published test values") {
    const RomBytes abc{'a', 'b', 'c'};
    CHECK(crc32_text(abc) == "352441c2");
    CHECK(sha256_text(abc) == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace kitrig::test
