#include "host/checks/scenario/dac_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace kitrig::scenario {
namespace {

constexpr double plot_left = 70;
constexpr double plot_right = 870;
constexpr double plot_top = 40;
constexpr double plot_bottom = 360;

struct PlotAxis {
    double low;
    double high;
    double low_pixel;
    double high_pixel;

    double pixel(double value) const {
        return low_pixel + (value - low) / (high - low) * (high_pixel - low_pixel);
    }

    // Up to ten, at multiples of 1, 2 or 5 times a power of ten.
    std::vector<double> ticks() const {
        const double least = (high - low) / 10;
        const double power = std::pow(10, std::floor(std::log10(least)));
        const double ratio = least / power;
        const double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
        std::vector<double> values;
        for (long tick = std::lround(std::ceil(low / step));
             static_cast<double>(tick) * step <= high; ++tick) {
            values.push_back(static_cast<double>(tick) * step);
        }
        return values;
    }
};

std::string plot_label(double x, double y, const char* anchor, const std::string& text) {
    return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor,
                       text);
}

std::string plot_grid(const PlotAxis& time, const PlotAxis& volts) {
    std::string lines;
    std::string labels;
    for (const double tick : time.ticks()) {
        lines += fmt::format("M{:.1f} {}V{}", time.pixel(tick), plot_top, plot_bottom);
        labels +=
            plot_label(time.pixel(tick), plot_bottom + 20, "middle", fmt::format("{:.9g} s", tick));
    }
    for (const double tick : volts.ticks()) {
        lines += fmt::format("M{} {:.1f}H{}", plot_left, volts.pixel(tick), plot_right);
        labels +=
            plot_label(plot_left - 8, volts.pixel(tick) + 4, "end", fmt::format("{:g} V", tick));
    }
    return fmt::format("<path d='{}' stroke='#ddd'/>\n{}", lines, labels);
}

// Changes within a tenth of a pixel become one stroke, which bounds the file's size.
std::string plot_steps(const LabLog::Channel& dac, const PlotAxis& time, const PlotAxis& volts) {
    const auto& changes = dac.values.changes;
    const auto column = [&](std::size_t index) {
        return std::round(10 * time.pixel(changes[index].seconds)) / 10;
    };
    const auto row = [&](std::size_t index) {
        return volts.pixel(dac.indicator.volts(static_cast<unsigned>(changes[index].level)));
    };
    std::string path = fmt::format("M{} {:.1f}", plot_left, row(0));
    for (std::size_t first = 1, last = 1; first < changes.size(); first = ++last) {
        double highest = row(first);
        double lowest = highest;
        while (last + 1 < changes.size() && column(last + 1) == column(first)) {
            highest = std::min(highest, row(++last));
            lowest = std::max(lowest, row(last));
        }
        path += fmt::format("\nH{:.1f}", column(first));
        path += last == first ? "" : fmt::format("V{:.1f}V{:.1f}", highest, lowest);
        path += fmt::format("V{:.1f}", row(last));
    }
    return fmt::format("<path id='curve' d='{}H{}' fill='none' stroke='#0b57a4'/>\n", path,
                       plot_right);
}

}  // namespace

std::string dac_plot(const LabLog::Channel& dac, bool is_virtual) {
    const auto& changes = dac.values.changes;
    const double first_change = changes.size() > 1 ? changes[1].seconds : 0;
    const double span = std::max(dac.values.end - first_change, 1e-3);
    const PlotAxis time{std::max(first_change - span / 50, 0.0), first_change + span, plot_left,
                        plot_right};
    const PlotAxis volts{dac.indicator.volts(0), dac.indicator.volts(256), plot_bottom, plot_top};
    const std::string title = dac.indicator.name + ": the ideal voltage for each code" +
                              (is_virtual ? ", on a virtual board" : "");
    return "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='400' viewBox='0 0 900 400' "
           "font-family='sans-serif' font-size='13'>\n"
           "<rect width='900' height='400' fill='white'/>\n" +
           plot_label(plot_left, plot_top - 16, "start", title) + plot_grid(time, volts) +
           (changes.empty() ? "" : plot_steps(dac, time, volts)) + "</svg>\n";
}

}  // namespace kitrig::scenario
