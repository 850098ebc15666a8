#include "host/base/yaml_document.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "host/base/errors.hpp"

using namespace kitrig;

namespace {

void check_yaml_refused(const std::string& text, const char* message) {
    CHECK_THROWS_WITH_AS(parse_yaml(text, "a.yaml"), doctest::Contains(message), InputError);
}

}  // namespace

TEST_CASE("YAML values keep their spelling and their line") {
    const YamlNode root =
        parse_yaml("---\nkeys: &typed\n  - 0123\n  - 1E5\nagain: *typed\n...\n", "a");
    CHECK(root.at("keys").line() == 2);
    CHECK(root.at("keys").items()[0].text() == "0123");
    CHECK(root.at("again").items()[1].text() == "1E5");
    CHECK(root.at("again").key() == "again");
    CHECK_THROWS_WITH(root.at("keys").items()[1].integer(0, 9),
                      "a:4: 'keys' must be a whole number from 0 to 9, not '1E5'");
    CHECK(root.find("other") == nullptr);
}

TEST_CASE("Text that is not one sound YAML document is refused with its line") {
    check_yaml_refused("# nothing\n", "a.yaml:1: the file is empty");
    check_yaml_refused("a: 1\nb: c: d\n", "a.yaml:2: not valid YAML");
    check_yaml_refused("a:\n\tb: 1\n", "indent with spaces");
    check_yaml_refused("```yaml\na: 1\n```\n", "take out the ``` lines");
    check_yaml_refused("a: 1\nb: 2\na: 3\n", "a.yaml:3: 'a' is given twice; it is also on line 1");
    check_yaml_refused("a: 1\n---\nb: 2\n", "a.yaml:3: a second document");
    check_yaml_refused("[a]: 1\n", "a.yaml:1: the name of a field");
    check_yaml_refused(", a\n", "a.yaml:1: not valid YAML");
    check_yaml_refused(std::string("a: 1\n\0", 6), "a.yaml:2: not a text file");
}

TEST_CASE("Size, nesting and aliases are limited") {
    check_yaml_refused(std::string(2'000'000, '#'), "larger than 1 MiB");
    check_yaml_refused(std::string(100, '[') + std::string(100, ']'), "nested more than 32 deep");
    check_yaml_refused("a: &self [*self]\n", "an alias stands inside");
    std::string doubling = "a0: &a0 [x]\n";
    for (int level = 1; level < 25; ++level) {
        doubling += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", level, level - 1);
    }
    check_yaml_refused(doubling, "aliases make the file too large");
}
