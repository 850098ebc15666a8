#include "host/io/reports/html_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/builtin.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/html_digits.hpp"
#include "host/io/reports/html_text.hpp"
#include "host/io/reports/timing_diagram.hpp"

namespace kitrig::reports {
namespace {

std::string page_asset(std::string_view name) {
    const auto bytes = builtin_file(name).value();
    return {bytes.begin(), bytes.end()};
}

std::string verdict_badge(Verdict verdict) {
    return fmt::format(R"(<span class="badge {0}">{0}</span>)", verdict_name(verdict));
}

template <typename... Cells>
std::string html_row(const Cells&... cells) {
    return "<tr>" + (fmt::format("<td>{}</td>", cells) + ...) + "</tr>\n";
}

std::string html_table(std::initializer_list<const char*> headings, const std::string& rows) {
    std::string table = "<table><thead><tr>";
    for (const char* heading : headings) {
        table += fmt::format("<th>{}</th>", heading);
    }
    return table + "</tr></thead><tbody>\n" + rows + "</tbody></table>\n";
}

std::string html_section(std::string_view heading, std::initializer_list<const char*> columns,
                         const std::string& rows) {
    return rows.empty() ? ""
                        : fmt::format("<section><h2>{}</h2>\n{}</section>\n", heading,
                                      html_table(columns, rows));
}

std::string facts_html(const std::vector<Fact>& facts) {
    std::string items;
    for (const Fact& fact : facts) {
        items += fmt::format("<div{}><dt>{}</dt><dd>{}</dd></div>\n",
                             fact.value.size() > 30 ? R"( class="wide")" : "",
                             html_text(fact.label), html_text(fact.value));
    }
    return items.empty() ? "" : "<dl>\n" + items + "</dl>\n";
}

std::string limits_cell(const Measurement& each) {
    if (!each.limits.low && !each.limits.high) {
        return "";
    }
    const bool is_within = each.limits.contains(each.value);
    std::string cell;
    if (each.limits.low && each.limits.high && *each.limits.high > *each.limits.low) {
        // The limits take the middle three fifths of the gauge.
        const double place =
            20 + 60 * (each.value - *each.limits.low) / (*each.limits.high - *each.limits.low);
        cell = fmt::format(R"(<span class="gauge"><i style="left:{:.0f}%"></i></span>)",
                           std::clamp(place, 0.0, 100.0));
    }
    return cell + (is_within ? R"(<b class="pass">within</b>)" : R"(<b class="fail">outside</b>)");
}

// The step in which the check went wrong, or the number of steps if none did.
std::size_t failing_step(const Check& check) {
    if (check.verdict == Verdict::fail) {
        for (std::size_t index = check.steps.size(); index-- > 0;) {
            const Step& step = check.steps[index];
            const bool is_it = check.divergence ? step.start <= check.divergence->time +
                                                                    std::chrono::microseconds(20)
                                                : step.expected != step.observed;
            if (is_it) {
                return index;
            }
        }
    }
    return check.steps.size();
}

class HtmlReport {
public:
    explicit HtmlReport(const Report& report) : report_(report), digits_(report) {}

    std::string render() {
        std::string body = verdict_header();
        const Check* deciding = report_.deciding_check();
        if (deciding != nullptr && deciding->divergence) {
            body += "<section><h2>First divergence</h2>\n" + divergence(*deciding->divergence) +
                    "</section>\n";
        }
        body += suspects() + summary() + measurements() + not_tested();
        body += "<section><h2>Record</h2>\n" + facts_html(all_facts(report_)) +
                R"(<p class="signature"><span>Signed</span><span>Date</span></p></section>)";
        for (std::size_t index = 0; index < report_.checks.size(); ++index) {
            body += check_details(index);
        }
        return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="kitrig-format" content="1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}: {}</title>
<style>
{}</style></head><body>
{}{}<script>
{}</script></body></html>
)",
                           to_upper(verdict_name(report_.verdict())), subject(),
                           page_asset("report/report.css"), body, digits_.definitions(),
                           page_asset("report/report.js"));
    }

private:
    std::string subject() const {
        return html_text(fmt::format("kitrig {}, {}{}", report_.command, report_.board,
                                     report_.is_virtual ? " (virtual)" : ""));
    }

    std::string verdict_header() const {
        const Verdict verdict = report_.verdict();
        const auto count = [&](Verdict wanted) {
            return std::ranges::count(report_.checks, wanted, &Check::verdict);
        };
        std::string tally =
            fmt::format("{} of {} check{} passed", count(Verdict::pass), report_.checks.size(),
                        report_.checks.size() == 1 ? "" : "s");
        if (count(Verdict::error) > 0) {
            tally += fmt::format(", {} reached no verdict", count(Verdict::error));
        }
        if (!report_.not_tested.empty()) {
            tally += fmt::format(R"(; <a href="#not-tested">{} not tested</a>)",
                                 report_.not_tested.size());
        }
        std::string html = fmt::format(R"(<header class="{}"><h1>{}</h1><div>)",
                                       verdict_name(verdict), to_upper(verdict_name(verdict)));
        if (const Check* deciding = report_.deciding_check()) {
            html += fmt::format(R"(<p class="cause">{}: {}</p>)", html_text(deciding->name),
                                html_text(deciding->detail));
        }
        if (verdict == Verdict::error) {
            html += "<p>The rig reached no verdict. This is neither a pass nor a failure.</p>";
        }
        html += fmt::format("<p>{}: {}.</p></div></header>\n", subject(), tally);
        if (report_.is_virtual) {
            html += fmt::format("<p class=\"virtual\">{}</p>\n", virtual_board_notice);
        }
        return html;
    }

    std::string divergence(const Divergence& found) {
        std::string html = R"(<div class="divergence">)";
        if (!found.expected.empty() || !found.observed.empty()) {
            html += fmt::format(R"(<div class="pair"><span>Expected</span>{})",
                                digits_.draw(found.expected));
            html += fmt::format("<span>Observed</span>{}</div>",
                                digits_.draw(found.observed, found.expected));
        }
        html += fmt::format("<div><p><b>{}</b></p><p>In {}.</p>", html_text(found.cause),
                            html_text(divergence_place(found)));
        if (found.reference_pc != 0 || !found.reference_code.empty()) {
            html += fmt::format("<p>The reference was at <code>${:04X} {}</code></p>",
                                found.reference_pc, html_text(found.reference_code));
        }
        if (!found.expected.empty() && found.expected == found.observed) {
            html += "<p>The digits read the same.</p>";
        }
        return html + "</div></div>\n" + timing_diagram(found, report_);
    }

    std::string suspects() const {
        std::string rows;
        for (const Suspect& suspect : report_.suspects) {
            rows += html_row("<code>" + html_text(suspect.fault_id) + "</code>",
                             html_text(suspect.part), html_text(suspect.evidence),
                             html_text(suspect.measure_next));
        }
        return html_section("Suspects, likeliest first",
                            {"Fault", "Part", "Evidence", "Measure next"}, rows);
    }

    std::string summary() const {
        std::string rows;
        for (std::size_t index = 0; index < report_.checks.size(); ++index) {
            const Check& check = report_.checks[index];
            std::string name = html_text(check.name);
            if (has_details(check)) {
                name = fmt::format(R"(<a href="#check-{}">{}</a>)", index + 1, name);
            }
            rows += html_row(verdict_badge(check.verdict), name, html_text(check.detail));
        }
        return html_section("Checks", {"Result", "Check", "Detail"}, rows);
    }

    std::string measurements() const {
        std::string rows;
        for (const Check& check : report_.checks) {
            for (const Measurement& each : check.measurements) {
                rows += html_row(html_text(check.name), html_text(each.name),
                                 html_text(value_text(each)), limits_text(each), limits_cell(each));
            }
        }
        return html_section("Measurements", {"Check", "Quantity", "Value", "Requirement", "Result"},
                            rows);
    }

    std::string not_tested() const {
        std::string rows;
        for (const NotTested& item : report_.not_tested) {
            rows += html_row(html_text(item.what), html_text(item.why));
        }
        return html_section(R"(<span id="not-tested">Not tested</span>)", {"What", "Why"}, rows);
    }

    bool has_own_divergence(const Check& check) const {
        return check.divergence && &check != report_.deciding_check();
    }

    bool has_details(const Check& check) const {
        return !check.steps.empty() || !check.facts.empty() || has_own_divergence(check);
    }

    std::string check_details(std::size_t index) {
        const Check& check = report_.checks[index];
        if (!has_details(check)) {
            return "";
        }
        const std::size_t folded = folded_steps(check);
        const bool is_all_folded =
            folded == check.steps.size() && check.facts.empty() && !has_own_divergence(check);
        std::string html = fmt::format(R"(<section class="check{}" id="check-{}"><h3>{} {}</h3>)",
                                       is_all_folded ? " folded" : "", index + 1,
                                       verdict_badge(check.verdict), html_text(check.name)) +
                           facts_html(check.facts);
        if (has_own_divergence(check)) {
            html += divergence(*check.divergence);
        }
        if (folded > 0) {
            html += fmt::format("<details><summary>{} {}step{}</summary>{}</details>\n", folded,
                                folded < check.steps.size() ? "earlier " : "",
                                folded == 1 ? "" : "s", steps(check, 0, folded));
        }
        if (folded < check.steps.size()) {
            html += steps(check, folded, check.steps.size());
        }
        return html + "</section>\n";
    }

    // A short report shows every step, and a long one those that lead to trouble.
    std::size_t folded_steps(const Check& check) const {
        constexpr std::size_t short_report_steps = 30;
        constexpr std::size_t steps_of_context = 6;
        std::size_t total = 0;
        for (const Check& each : report_.checks) {
            total += each.steps.size();
        }
        if (total <= short_report_steps) {
            return 0;
        }
        if (check.verdict == Verdict::pass) {
            return check.steps.size();
        }
        return std::max(failing_step(check), steps_of_context) - steps_of_context;
    }

    std::string steps(const Check& check, std::size_t first, std::size_t end) {
        const std::size_t failing = failing_step(check);
        std::string rows;
        for (std::size_t index = first; index < end; ++index) {
            const Step& step = check.steps[index];
            const bool differs =
                !step.expected.empty() && !step.observed.empty() && step.expected != step.observed;
            const char* note = differs && index < failing ? "differs, but is no failure" : "";
            rows +=
                html_row(fmt::format("{:.3f} s", to_seconds(step.start)), html_text(step.label),
                         digits_.draw(step.expected),
                         digits_.draw(step.observed, index >= failing ? step.expected : Display{}),
                         index == failing ? R"(<b class="fail">fails here</b>)" : note);
        }
        return html_table({"Time", "Step", "Expected", "Observed", "Note"}, rows);
    }

    const Report& report_;
    HtmlDigits digits_;
};

}  // namespace

std::string html_report(const Report& report) {
    return HtmlReport(report).render();
}

}  // namespace kitrig::reports
