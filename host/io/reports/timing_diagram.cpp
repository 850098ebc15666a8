#include "host/io/reports/timing_diagram.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

#include "host/model/wire_names.hpp"

namespace kitrig::reports {
namespace {

constexpr int row_height = 20;  // as in report.css
constexpr int high_level_y = 4;
constexpr int low_level_y = 16;
// Every edge is a little early or late, and shading that would hide what matters.
constexpr std::chrono::microseconds shortest_shaded{20};

std::string line_role(int line, const Report& report) {
    if (!report.profile) {
        return "";
    }
    const auto& segments = report.profile->display.segment_lines;
    const auto& digits = report.profile->display.digit_lines;
    if (const auto* found = std::ranges::find(segments, line); found != segments.end()) {
        return fmt::format("segment {}", static_cast<char>('a' + (found - segments.begin())));
    }
    const auto found = std::ranges::find(digits, line);
    return found == digits.end() ? "" : fmt::format("digit {}", found - digits.begin() + 1);
}

// The x axis counts microseconds from the divergence.
class TimingDiagram {
public:
    TimingDiagram(const Divergence& divergence, const Report& report)
        : divergence_(divergence), report_(report) {
        for (const Sample& sample : divergence.expected_lines) {
            moments_[sample.time].expected = sample.lines;
        }
        for (const Sample& sample : divergence.observed_lines) {
            moments_[sample.time].observed = sample.lines;
        }
        // A side that stops changing still has its last levels, so the window is symmetrical.
        const Time reach = std::max({divergence.time - moments_.begin()->first,
                                     moments_.rbegin()->first - divergence.time, Time(100'000)});
        from_ = std::min(moments_.begin()->first, divergence.time);
        until_ = divergence.time + reach;
        if (report.board_time > divergence.time) {
            until_ = std::min(until_, std::max(report.board_time, moments_.rbegin()->first));
        }
    }

    std::string render() const {
        std::string labels;
        std::string rows;
        int height = 0;
        Time worst{0};
        for (emu::Lines left = shown_lines(); left != 0; left &= left - 1) {
            worst = std::max(worst, differences(left & -left).total);
        }
        for (emu::Lines left = shown_lines(); left != 0; left &= left - 1) {
            const emu::Lines line = left & -left;
            const Shading shading = differences(line);
            labels += fmt::format(
                "<div{}><b>{}</b> {}</div>", shading.total > worst / 2 ? R"( class="fail")" : "",
                report_.profile ? line_name(line, *report_.profile) : lead_name(line),
                line_role(std::countr_zero(line), report_));
            rows +=
                fmt::format(R"svg(<g transform="translate(0 {})"><path class="differs" d="{}"/>)svg"
                            R"(<path class="expected" d="{}"/><path class="observed" d="{}"/></g>)"
                            "\n",
                            height, shading.path, trace(divergence_.expected_lines, line),
                            trace(divergence_.observed_lines, line));
            height += row_height;
        }
        return fmt::format(R"(<figure class="timing">
<div class="tools" hidden><button name="in">Zoom in</button><button name="out">Zoom out</button>
<button name="divergence">Divergence</button><button name="all">Show all</button>
<span class="quiet">Drag to pan. Ctrl and the wheel zoom.</span></div>
<div class="names">{0}</div>
<svg class="waves" tabindex="0" role="img" aria-label="Timing diagram" width="100%" height="{1}"
 viewBox="{2:.1f} 0 {3:.1f} {1}" preserveAspectRatio="none" fill="none" stroke="black">
{4}<path class="moment" d="M0 0V{1}"/></svg>
<div class="axis"><span style="left:0">{2:.0f} µs</span><span style="left:100%">{5:.0f} µs</span></div>
<figcaption><span class="key expected"></span>expected <span class="key observed"></span>observed
<span class="key differs"></span>different for over {6} µs. Pin levels, timed from the divergence.
</figcaption></figure>
)",
                           labels, height, x(from_), x(until_) - x(from_), rows, x(until_),
                           shortest_shaded.count());
    }

private:
    struct Moment {
        std::optional<emu::Lines> expected;
        std::optional<emu::Lines> observed;
    };

    struct Shading {
        std::string path;
        Time total{0};
    };

    double x(Time time) const { return to_seconds(time - divergence_.time) * 1e6; }

    // An auxiliary line is shown if it moves or differs, unless the source senses none.
    emu::Lines shown_lines() const {
        emu::Lines shown = emu::port_lines;
        const auto& observed = divergence_.observed_lines;
        const bool is_aux_sensed = std::ranges::any_of(
            observed, [](const Sample& sample) { return (sample.lines & emu::aux_lines) != 0; });
        if (is_aux_sensed) {
            for (const auto* samples : {&observed, &divergence_.expected_lines}) {
                for (const Sample& sample : *samples) {
                    shown |= (sample.lines ^ observed.front().lines) & emu::aux_lines;
                }
            }
        }
        return shown;
    }

    std::string trace(const std::vector<Sample>& samples, emu::Lines line) const {
        std::string path;
        int level = 0;
        for (const Sample& sample : samples) {
            const int y = (sample.lines & line) != 0 ? high_level_y : low_level_y;
            if (path.empty()) {
                path = fmt::format("M{:.1f} {}", x(sample.time), y);
            } else if (y != level) {
                path += fmt::format("H{:.1f}V{}", x(sample.time), y);
            }
            level = y;
        }
        return path.empty() ? path : path + fmt::format("H{:.1f}", x(until_));
    }

    Shading differences(emu::Lines line) const {
        Shading shading;
        Time since = until_;  // while the two agree
        const auto close = [&](Time end) {
            if (end - since > shortest_shaded) {
                shading.total += end - since;
                shading.path += fmt::format("M{:.1f} 1H{:.1f}V{}H{:.1f}z", x(since), x(end),
                                            row_height - 1, x(since));
            }
            since = until_;
        };
        Moment now;
        for (const auto& [time, change] : moments_) {
            now = {change.expected ? change.expected : now.expected,
                   change.observed ? change.observed : now.observed};
            if (now.expected && now.observed && ((*now.expected ^ *now.observed) & line) != 0) {
                since = std::min(since, time);
            } else {
                close(time);
            }
        }
        close(until_);
        return shading;
    }

    const Divergence& divergence_;
    const Report& report_;
    std::map<Time, Moment> moments_;
    Time from_{0};
    Time until_{0};
};

}  // namespace

std::string timing_diagram(const Divergence& divergence, const Report& report) {
    if (divergence.expected_lines.empty() && divergence.observed_lines.empty()) {
        return "";
    }
    return TimingDiagram(divergence, report).render();
}

}  // namespace kitrig::reports
