#include "host/io/reports/text_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/words.hpp"
#include "host/io/reports/digit_drawing.hpp"
#include "host/io/reports/wording.hpp"

namespace kitrig::reports {
namespace {

std::string one_line(const std::string& detail) {
    std::string line = visible_text(detail);
    std::ranges::replace(line, '\n', ' ');
    return line.substr(0, line.find_last_not_of(". ") + 1);
}

class TextReport {
public:
    TextReport(const Report& report, bool with_colour)
        : report_(report), with_colour_(with_colour) {}

    std::string render() {
        add(fmt::format("{}: board {}, PROM {}, {}", report_.command, report_.board, report_.rom,
                        report_.probe));
        add_facts(report_.facts, 0);
        add("");
        add_checks();
        const Check* deciding = report_.deciding_check();
        if (deciding != nullptr && deciding->divergence) {
            add_divergence(*deciding, *deciding->divergence);
        }
        add_suspects();
        add_not_tested();
        add_verdict();
        return text_;
    }

    std::string render_failure(const Check& check) {
        add(check.detail);
        if (check.divergence) {
            add_divergence(check, *check.divergence);
        }
        if (&check == report_.deciding_check()) {
            add_suspects();
        }
        return text_;
    }

private:
    void add_facts(const std::vector<Fact>& facts, std::size_t indent) {
        for (const Fact& fact : facts) {
            if (!fact.value.empty()) {
                add(std::string(indent, ' ') + visible_text(fact.label + ": " + fact.value));
            }
        }
    }

    void add(const std::string& line) {
        text_.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
    }

    std::string paint(Verdict verdict, const std::string& text) const {
        const int colour = verdict == Verdict::pass ? 32 : verdict == Verdict::fail ? 31 : 33;
        return with_colour_ ? fmt::format("\x1B[1;{}m{}\x1B[0m", colour, text) : text;
    }

    void add_checks() {
        std::size_t width = 0;
        for (const Check& check : report_.checks) {
            width = std::max(width, check.name.size());
        }
        for (const Check& check : report_.checks) {
            const std::string result = fmt::format("{:<5}", verdict_name(check.verdict));
            add(fmt::format("  {}  {:<{}}  {}", paint(check.verdict, result),
                            visible_text(check.name), width, visible_text(check.detail)));
            add_facts(check.facts, width + 11);
            for (const Measurement& each : check.measurements) {
                add(fmt::format("{:{}}{}", "", width + 11, visible_text(measurement_text(each))));
            }
        }
    }

    void add_divergence(const Check& check, const Divergence& divergence) {
        add("");
        add(fmt::format("First divergence: {}, {}", visible_text(check.name),
                        visible_text(divergence_place(divergence))));
        add("  " + divergence.cause);
        if (divergence.reference_pc != 0 || !divergence.reference_code.empty()) {
            add(fmt::format("  The reference was at ${:04X}  {}", divergence.reference_pc,
                            divergence.reference_code));
        }
        if (divergence.expected.empty() && divergence.observed.empty()) {
            return;
        }
        add_display("expected", divergence.expected);
        add_display("observed", divergence.observed);
        const std::string marks = mark_differing_digits(divergence.expected, divergence.observed);
        add(marks.empty() ? "  The digits read the same."
                          : fmt::format("{:12}{}", "", paint(Verdict::fail, marks)));
    }

    void add_display(const char* label, const Display& display) {
        const auto rows = draw_digits(display);
        add(fmt::format("{:12}{}", "", rows[0]));
        add(fmt::format("  {:10}{}  {}  {}", label, rows[1], report_.text_of(display),
                        segments_text(display)));
        add(fmt::format("{:12}{}", "", rows[2]));
    }

    void add_suspects() {
        if (!report_.suspects.empty()) {
            add("\nSuspects, likeliest first:");
        }
        for (const Suspect& suspect : report_.suspects) {
            add(fmt::format("  {}  {}", suspect.fault_id, suspect.part));
            if (!suspect.evidence.empty()) {
                add("    Evidence: " + suspect.evidence);
            }
            if (!suspect.measure_next.empty()) {
                add("    Measure next: " + suspect.measure_next);
            }
        }
        if (!report_.suspects.empty() && !report_.is_virtual) {
            add("  A loose wire of the probe looks the same: after a new hook-up, run kitrig "
                "doctor.");
        }
    }

    void add_not_tested() {
        if (!report_.not_tested.empty()) {
            add("\nNot tested:");
        }
        for (const NotTested& item : report_.not_tested) {
            add(fmt::format("  {}: {}", item.what, item.why));
        }
    }

    void add_verdict() {
        const Verdict verdict = report_.verdict();
        const Check* deciding = report_.deciding_check();
        const bool has_cause = verdict == Verdict::error && deciding != nullptr;
        add(fmt::format("\n{}{} after {:.2f} s of board time{}.{}",
                        paint(verdict, to_upper(verdict_name(verdict))),
                        verdict == Verdict::error ? ": no verdict" : "",
                        to_seconds(report_.board_time),
                        has_cause ? ": " + one_line(deciding->detail) : "",
                        report_.is_virtual ? std::string(" ") + virtual_board_notice : ""));
    }

    const Report& report_;
    bool with_colour_;
    std::string text_;
};

}  // namespace

std::string text_report(const Report& report, bool with_colour) {
    return TextReport(report, with_colour).render();
}

std::string failure_text(const Report& report, const Check& check) {
    return TextReport(report, false).render_failure(check);
}

}  // namespace kitrig::reports
