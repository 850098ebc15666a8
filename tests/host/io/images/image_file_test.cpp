#include "host/io/images/image_file.hpp"

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

const std::string s1_line = "S105E000863F55\n";
const std::string hex_line = ":02E00000863F59\n";
const std::string hex_end = ":00000001FF\n";
const decltype(emu::MemoryImage::bytes) two_bytes{{0xE000, 0x86}, {0xE001, 0x3F}};

std::string image_error(const std::string& content) {
    return input_error([&] { images::parse_image(content, "f"); });
}

emu::MemoryImage any_image() {
    emu::MemoryImage image;
    for (int blocks = *rc::gen::inRange(1, 5); blocks > 0; --blocks) {
        image.add({*rc::gen::resize(100, rc::gen::arbitrary<std::uint16_t>()),
                   *rc::gen::nonEmpty<std::vector<std::uint8_t>>()});
    }
    if (*rc::gen::arbitrary<bool>()) {
        image.start = *rc::gen::nonZero<std::uint16_t>();
    }
    return image;
}

TEST_CASE("records come back as they were written") {
    CHECK(rc::check([] {
        const emu::MemoryImage image = any_image();
        const auto format =
            *rc::gen::element(images::ImageFormat::s_records, images::ImageFormat::intel_hex);
        const images::ImageFile read =
            images::parse_image(images::encode_image(image, format), "f");
        RC_ASSERT(read.format == format && read.image == image && read.warnings.empty());
    }));
}

TEST_CASE("a changed digit never changes the data unnoticed") {
    CHECK(rc::check([] {
        const emu::MemoryImage image = any_image();
        const auto format =
            *rc::gen::element(images::ImageFormat::s_records, images::ImageFormat::intel_hex);
        std::string text = images::encode_image(image, format);
        text[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()))] =
            *rc::gen::elementOf(std::string("0123456789ABCDEF"));
        if (image_error(text) == "accepted") {
            RC_ASSERT(images::parse_image(text, "f").image.bytes == image.bytes);
        }
    }));
}

TEST_CASE("records are read as people save them") {
    std::string utf16 = "\xFF\xFE";
    for (const char character : s1_line) {
        utf16 += {character, '\0'};
    }
    const std::vector<std::string> texts{
        s1_line,
        "s105e000863f55",
        "\r\n\r\nS105E000863F55 \r\n\r\nS9\r\n\x1A",
        utf16,
        "\xEF\xBB\xBFS0030000FC\n" + s1_line + "S5030001FB\nS9030000FC\n",
        "S20600E000863F54\n",
        "S3070000E000863F53\n",
        "; built today\n" + hex_line + hex_end,
        ":02e00000863f59\r:00000001ff\r",
        ":020000020E00EE\n:02000000863F39\n" + hex_end};
    for (const std::string& text : texts) {
        INFO(text);
        const images::ImageFile file = images::parse_image(text, "f.bin");
        CHECK(file.image.bytes == two_bytes);
        CHECK(file.warnings.empty());
    }
}

TEST_CASE("only lwasm's end record may have a wrong checksum") {
    const images::ImageFile file = images::parse_image(hex_line + ":00E00001FF", "f");
    CHECK(file.image.start == 0xE000);
    CHECK(file.warnings.at(0) == Containing{"f:2: the end record's checksum"});
    CHECK(image_error(hex_line + ":00E00001FE") == Containing{"f:2: bad checksum"});
    CHECK(image_error(":02E00000863FFF\n") == Containing{"f:1: bad checksum"});
    CHECK(images::parse_image(hex_line, "f").warnings.at(0) == Containing{"no end record"});
}

TEST_CASE("a bad record is refused with its line and cause") {
    CHECK(image_error("\nS105E000863F56\n") == Containing{"f:2: bad checksum"});
    CHECK(image_error("S106E000863F54\n") == Containing{"f:1: bad byte count"});
    CHECK(image_error(":03E00000863F58\n") == Containing{"f:1: bad byte count"});
    CHECK(image_error(s1_line + "S5030002FA\n") == Containing{"f:2: the record count is 2"});
    CHECK(image_error(s1_line + s1_line) == Containing{"f:2: data at E000 overlaps line 1"});
    CHECK(image_error(s1_line + "S105E0O2863F53") == Containing{"f:2: 'O' is not a hex digit"});
    CHECK(image_error(s1_line + "S105E") == Containing{"f:2: the record is cut short"});
    CHECK(image_error("Ready\n" + s1_line) == Containing{"f:1: 'Ready' is not an S-record"});
    CHECK(image_error("S105FFFF863F37\n") == Containing{"address 10000 is out of range"});
    CHECK(image_error(":020000040001F9\n" + hex_line) == Containing{"f:2: address 1E000"});
    CHECK(image_error(hex_end) == Containing{"no data"});
    CHECK(image_error("") == Containing{"is empty"});
    CHECK(image_error("  LDA #1\n") == Containing{"is text"});
    CHECK(image_error(std::string(0x10001, '\x12')) == Containing{"too large"});
}

TEST_CASE_FIXTURE(ScratchFolder, "a raw program needs an address, and keeps every byte") {
    const std::string file = write("p.bin", "S1\r\n\x1A");
    CHECK(input_error([&] { images::read_image(file); }) == Containing{"needs the address"});
    CHECK(input_error([&] { images::read_image(file, 0xFFFC); }) == Containing{"past FFFF"});
    CHECK(images::read_image(file, 0xE000).blocks() ==
          std::vector<emu::MemoryBlock>{{0xE000, {'S', '1', '\r', '\n', 0x1A}}});
}

TEST_CASE_FIXTURE(ScratchFolder, "the ending chooses what is written") {
    const emu::MemoryImage image{two_bytes};
    images::write_image(path("a.S19"), image);
    images::write_image(path("a.hex"), image);
    images::write_image(path("a.bin"), {{{5, 1}, {7, 2}}});
    CHECK(file_content(path("a.S19")) == "S0030000FC\n" + s1_line + "S5030001FB\nS9030000FC\n");
    CHECK(file_content(path("a.hex")) == hex_line + hex_end);
    CHECK(file_content(path("a.bin")) == "\x01\xFF\x02");
    CHECK(input_error([&] { images::write_image(path("a.txt"), image); }) ==
          Containing{"no format"});
}

}  // namespace
}  // namespace kitrig::test
