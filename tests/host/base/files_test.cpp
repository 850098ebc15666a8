#include <doctest/doctest.h>

#include "host/base/output_file.hpp"
#include "host/base/text.hpp"
#include "host/base/text_file.hpp"
#include "host/base/yaml_document.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig::test {
namespace {

TEST_CASE("text reads the same however it was saved") {
    using namespace std::string_literals;
    const ScratchFolder folder;
    for (const std::string& saved : {"x\r\ny\r\n"s, "x\ry\r"s, "\xEF\xBB\xBFx\ny\n"s, "x\ny\n\x1A"s,
                                     "\xFF\xFEx\0\r\0\n\0y\0\n\0"s, "\xFE\xFF\0x\0\n\0y\0\n"s}) {
        CHECK(read_text_file(folder.write("text", saved)) == "x\ny\n");
    }
}

TEST_CASE("UTF-16 keeps its characters across pieces, and a broken one is marked") {
    using namespace std::string_literals;
    std::string saved = "\xFF\xFE";
    std::string expected;
    // Six bytes a round, so that the end of some piece falls within the surrogate pair.
    for (int round = 0; round < 40'000; ++round) {
        saved += "\xAC\x20\x3D\xD8\x27\xDD";
        expected += "\u20AC\U0001F527";
    }
    CHECK((decode_text("f", saved) == expected));
    CHECK(decode_text("f", "\xFF\xFEx\0\x3D\xD8y\0\x27\xDD"s) == "x\uFFFDy\uFFFD");
}

TEST_CASE("a whole number is all of its text, and fits its type") {
    CHECK(parse_whole_number<int>(trim("\t-12\u00A0")) == -12);
    CHECK(parse_whole_number<std::uint8_t>("fF", 16) == 255);
    for (const char* text : {"", "256", "-1", "1 ", "1.0"}) {
        CHECK_FALSE(parse_whole_number<std::uint8_t>(text));
    }
}

TEST_CASE("a missing file or a folder is refused by name") {
    const ScratchFolder folder;
    CHECK(input_error([&] { read_text_file(folder.path("gone")); }) ==
          Containing{folder.path("gone") + ": "});
    CHECK(input_error([&] { read_binary_file(folder.path()); }) ==
          Containing{folder.path() + ": "});
    CHECK(input_error([&] { OutputFile(folder.path("a/b")).commit(); }) ==
          Containing{"its folder does not exist"});
}

TEST_CASE("an output file replaces the old one only when committed") {
    const ScratchFolder folder;
    const std::string path = folder.write("report", "old");
    OutputFile(path).write("abandoned");
    CHECK(file_content(path) == "old");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
    OutputFile file(path);
    file.write("new");
    file.commit();
    CHECK(file_content(path) == "new");
    CHECK(is_same_file(path, folder.path("./report")));
}

TEST_CASE("YAML keeps text as written and gives the line of a mistake") {
    CHECK(parse_yaml("keys: 1E50\n", "f").at("keys").text() == "1E50");
    CHECK(input_error([] { parse_yaml("a: 1\nb: 2\na: 3\n", "f"); }) == Containing{"f:3: "});
    CHECK(input_error([] { parse_yaml("a: 1\nb: 12\n", "f").at("b").integer(0, 9); }) ==
          Containing{"f:2: "});
    CHECK(input_error([] { parse_yaml("clok: 1\n", "f").allow_only({"clock"}); }) ==
          Containing{"did you mean clock?"});
}

}  // namespace
}  // namespace kitrig::test
