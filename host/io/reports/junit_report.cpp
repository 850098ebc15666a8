#include "host/io/reports/junit_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "host/io/reports/text_report.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::reports {
namespace {

// Jenkins drops a whole report for one control character, even an escaped one.
void set_attribute(pugi::xml_node node, const char* name, std::string_view value) {
    node.append_attribute(name) = visible_text(value).c_str();
}

class JunitReport {
public:
    explicit JunitReport(const Report& report)
        : report_(report),
          root_(document_.append_child("testsuites")),
          suite_(root_.append_child("testsuite")) {}

    std::string render() {
        add_properties();
        for (const Check& check : report_.checks) {
            add_check(check);
        }
        if (report_.checks.empty()) {
            add_check({"rig", Verdict::error, "no check was run"});
        }
        for (const NotTested& item : report_.not_tested) {
            set_attribute(add_case(item.what).append_child("skipped"), "message", item.why);
        }
        add_totals(root_);
        add_totals(suite_);
        suite_.append_attribute("skipped") = report_.not_tested.size();
        pugi::xml_node declaration = document_.prepend_child(pugi::node_declaration);
        declaration.append_attribute("version") = "1.0";
        declaration.append_attribute("encoding") = "UTF-8";
        std::ostringstream text;
        document_.save(text, "  ");
        return text.str();
    }

private:
    void add_properties() {
        std::vector<Fact> facts{{"format", "1"},
                                {"verdict", verdict_name(report_.verdict())},
                                {"virtual", report_.is_virtual ? "true" : "false"}};
        std::ranges::copy(all_facts(report_), std::back_inserter(facts));
        pugi::xml_node properties = suite_.append_child("properties");
        for (const Fact& fact : facts) {
            const pugi::xml_node property = properties.append_child("property");
            set_attribute(property, "name", fact.label);
            set_attribute(property, "value", fact.value);
        }
    }

    // GitLab keeps only one of the cases that share a name.
    pugi::xml_node add_case(const std::string& name) {
        const std::string wanted = name.empty() ? "unnamed" : visible_text(name);
        std::string unique = wanted;
        for (int copy = 2; !names_.insert(unique).second; ++copy) {
            unique = fmt::format("{} ({})", wanted, copy);
        }
        const pugi::xml_node node = suite_.append_child("testcase");
        set_attribute(node, "classname",
                      fmt::format("kitrig.{}.{}{}", report_.command, report_.board,
                                  report_.is_virtual ? "-virtual" : ""));
        set_attribute(node, "name", unique);
        return node;
    }

    void add_check(const Check& check) {
        pugi::xml_node node = add_case(check.name);
        if (check.verdict != Verdict::pass) {
            const bool has_failed = check.verdict == Verdict::fail;
            ++(has_failed ? failures_ : errors_);
            const pugi::xml_node problem = node.append_child(has_failed ? "failure" : "error");
            set_attribute(problem, "message", check.detail);
            set_attribute(problem, "type", has_failed ? "differs" : "no verdict");
            problem.text() = visible_text(failure_text(report_, check)).c_str();
        }
        std::string output = check.detail + "\n";
        for (const Fact& fact : check.facts) {
            output += fact.label + ": " + fact.value + "\n";
        }
        for (const Measurement& measurement : check.measurements) {
            output += measurement_text(measurement) + "\n";
        }
        output += report_.is_virtual ? virtual_board_notice : "";
        node.append_child("system-out").text() = visible_text(output).c_str();
    }

    void add_totals(pugi::xml_node node) const {
        set_attribute(node, "name",
                      fmt::format("kitrig {} {}{}", report_.command, report_.board,
                                  report_.is_virtual ? " (virtual board)" : ""));
        node.append_attribute("tests") = names_.size();
        node.append_attribute("failures") = failures_;
        node.append_attribute("errors") = errors_;
        set_attribute(node, "time", fmt::format("{:.3f}", to_seconds(report_.board_time)));
    }

    const Report& report_;
    pugi::xml_document document_;
    pugi::xml_node root_;
    pugi::xml_node suite_;
    std::set<std::string> names_;
    int failures_ = 0;
    int errors_ = 0;
};

}  // namespace

std::string junit_report(const Report& report) {
    return JunitReport(report).render();
}

}  // namespace kitrig::reports
