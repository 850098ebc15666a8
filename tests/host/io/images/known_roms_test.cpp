#include "host/io/images/known_roms.hpp"

#include <doctest/doctest.h>

#include <random>

#include "host/io/images/reference_files.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"

namespace kitrig::test {
namespace {

// A PROM of which only the checksums are known, as of a genuine one.
struct ListedRom {
    ListedRom() {
        for (std::uint8_t& byte : bytes) {
            byte = random();
        }
        known.push_back({"toy", "d5", images::fingerprint_of(bytes)});
    }

    std::mt19937 random{1};
    std::vector<std::uint8_t> bytes = std::vector<std::uint8_t>(2048);
    std::vector<images::KnownRom> known;
};

TEST_CASE_FIXTURE(ListedRom, "checksums find a flipped bit in every row and column") {
    CHECK(images::match_rom(bytes, known).value().is_exact);
    for (std::size_t offset = 0; offset < bytes.size(); offset += 31) {
        CAPTURE(offset);
        auto damaged = bytes;
        damaged[offset] ^= 1 << offset % 8;
        const images::RomMatch match = images::match_rom(damaged, known).value();
        CHECK(match.description() == "a damaged copy of toy");
        CHECK(match.bad_rows == std::vector{offset / 64});
        CHECK(match.sound == bytes);
    }
}

TEST_CASE_FIXTURE(ListedRom,
                  "a few bad bytes leave a PROM its name, and are never mended wrongly") {
    for (const std::size_t count : {2, 2, 3, 3, 4, 8, 16}) {
        CAPTURE(count);
        auto damaged = bytes;
        for (std::size_t each = 0; each < count; ++each) {
            damaged[random() % bytes.size()] ^= 1 + random() % 255;
        }
        const images::RomMatch match = images::match_rom(damaged, known).value();
        CHECK(!match.is_exact);
        CHECK((match.sound == bytes || (count > 4 && match.sound.empty())));
    }
}

TEST_CASE_FIXTURE(ListedRom, "a run of bad bytes is placed, but the checksums cannot rebuild it") {
    auto damaged = bytes;
    std::fill_n(damaged.begin() + 0x140, 8, 0xFF);
    for (std::size_t offset = 0x160; offset < 0x168; ++offset) {
        damaged[offset] = 0xFF;
    }
    const images::RomMatch match = images::match_rom(damaged, known).value();
    CHECK(match.bad_rows == std::vector<std::size_t>{5});
    CHECK(match.sound.empty());
}

TEST_CASE_FIXTURE(ListedRom, "other bytes, or another size, are no known PROM") {
    CHECK(!images::match_rom(bytes));
    CHECK(!images::match_rom(std::vector<std::uint8_t>(2048, 0xFF)));
    CHECK(!images::match_rom(std::span(bytes).first(1024), known));
    CHECK(!images::identify_rom(bytes, "d5"));
}

TEST_CASE("each built-in monitor is a known PROM") {
    for (const std::string board : {"enp6809", "d5"}) {
        CHECK(images::identify_rom(images::load_reference(board).rom, board) ==
              "kitrig's own monitor for " + board);
    }
}

TEST_CASE("a list of known PROMs needs its version and all its checksums") {
    const auto error_of = [](const std::string& list) {
        return input_error([&] { images::parse_known_roms(list, "d5"); });
    };
    CHECK(error_of("format: 3\nroms: []\n") == Containing{"format"});
    CHECK(error_of("format: 2\nroms:\n  - {name: a, size: 9, sha256: ab, rows: 12, columns: 3}") ==
          Containing{"expected 32 checksums"});
}

}  // namespace
}  // namespace kitrig::test
