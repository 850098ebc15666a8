#include <doctest/doctest.h>

#include <pugixml.hpp>

#include "host/io/reports/html_report.hpp"
#include "host/io/reports/json_report.hpp"
#include "host/io/reports/junit_report.hpp"
#include "host/io/reports/text_report.hpp"
#include "host/io/reports/wording.hpp"
#include "tests/support/contains.hpp"

namespace kitrig::test {
namespace {

std::string junit_value(const Report& report, const char* query) {
    pugi::xml_document document;
    REQUIRE(document.load_string(reports::junit_report(report).c_str()));
    return pugi::xpath_query(query).evaluate_string(document);
}

Report report_filled_with(const std::string& text) {
    Report report{text, text, text, text};
    report.checks.push_back({text,
                             Verdict::fail,
                             text,
                             {{text}},
                             {{text, 1, text}},
                             Divergence{1, text, {}, text, {}, {}, 1, text},
                             {{text, text}}});
    report.suspects.push_back({text, text, text, text});
    report.not_tested.push_back({text, text});
    report.facts.push_back({text, text});
    return report;
}

TEST_CASE("JUnit tells a bad board from a lost rig, under unique names") {
    Report report{"run", "toy"};
    report.checks = {
        {"a", Verdict::pass}, {"a (2)", Verdict::fail, "dark"}, {"a", Verdict::error, "unplugged"}};
    report.not_tested = {{"a", "no plug"}};
    CHECK(junit_value(report, "//testcase[@name='a (2)']/failure/@message") == "dark");
    CHECK(junit_value(report, "//testcase[@name='a (3)']/error/@message") == "unplugged");
    CHECK(junit_value(report, "//testcase[@name='a (4)']/skipped/@message") == "no plug");
    CHECK(junit_value(report,
                      "concat(//testsuite/@tests, //testsuite/@failures, //testsuite/@errors, "
                      "//testsuite/@skipped)") == "4111");
    CHECK(junit_value({}, "count(//error)") == "1");
}

TEST_CASE("control bytes and broken UTF-8 become visible, and other text stays") {
    CHECK(reports::visible_text("Zo\u00EB \U0001F600\t\n") == "Zo\u00EB \U0001F600\t\n");
    CHECK(reports::visible_text(
              std::string("\x1B\0\xE9!\xC0\x80\xED\xA0\x80\xEF\xBF\xBF\xE2\x82", 14)) ==
          R"(\x1B\x00\xE9!\xC0\x80\xED\xA0\x80\xEF\xBF\xBF\xE2\x82)");
}

TEST_CASE("users' text stays text in every field") {
    const Report report = report_filled_with("<mark a=\"'>&lt;]]>\x1B\xE9");
    CHECK(junit_value(report, "//failure/@message") == R"(<mark a="'>&lt;]]>\x1B\xE9)");
    CHECK(reports::html_report(report) ==
          Containing{R"(&lt;mark a=&quot;&#39;&gt;&amp;lt;]]&gt;\x1B\xE9)"});
    for (const std::string& text : {reports::junit_report(report), reports::html_report(report)}) {
        CHECK(text.find("<mark") == std::string::npos);
        CHECK(text.find("&#27") == std::string::npos);
        CHECK(text.find_first_of("\x1B\xE9") == std::string::npos);
    }
}

TEST_CASE("every writer shows the facts") {
    Report report;
    report.facts = {{"Station", "bench 7"}};
    report.checks.push_back({"board"});
    report.checks.back().facts = {{"Serial", "SN-0042"}};
    for (const std::string& text :
         {reports::text_report(report, false), reports::json_report(report),
          reports::junit_report(report), reports::html_report(report)}) {
        for (const char* part : {"Station", "bench 7", "Serial", "SN-0042"}) {
            CHECK(text == Containing{part});
        }
    }
}

TEST_CASE("HTML and JUnit say when the board was virtual, and only then") {
    Report report = report_filled_with("x");
    for (const auto writer : {reports::junit_report, reports::html_report}) {
        for (const bool is_virtual : {false, true}) {
            report.is_virtual = is_virtual;
            CHECK((writer(report).find(reports::virtual_board_notice) != std::string::npos) ==
                  is_virtual);
        }
    }
}

TEST_CASE("HTML judges measurements, and folds the steps that are far from a failure") {
    Report report;
    report.checks.push_back(
        {"long", Verdict::fail, "", std::vector<Step>(100, {"k", {}, {6}, {6}})});
    report.checks.back().steps.back().observed = {7};
    report.checks.back().measurements = {{"clock", 3, "MHz", {1, 2}}};
    const std::string html = reports::html_report(report);
    CHECK(html == Containing{"<summary>93 earlier steps"});
    CHECK(html.find("fails here") > html.find("</details>"));
    CHECK(html == Containing{">outside<"});
    report.checks.back().measurements.back().value = 2;
    CHECK(reports::html_report(report) == Containing{">within<"});
}

}  // namespace
}  // namespace kitrig::test
