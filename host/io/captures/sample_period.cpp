#include "host/io/captures/sample_period.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace kitrig::captures {
namespace {

struct PeriodRange {
    double low;
    double high;
};

// Keeps those parts of `ranges` of which `span` is a whole multiple, give or take `error`.
std::vector<PeriodRange> keep_divisors(const std::vector<PeriodRange>& ranges, double span,
                                       double error) {
    constexpr double most_ranges = 1e4;
    std::vector<PeriodRange> kept;
    for (const PeriodRange& range : ranges) {
        const auto fewest = std::llround(std::ceil((span - error) / range.high));
        const auto most = std::llround(std::floor((span + error) / range.low));
        if (static_cast<double>(most - fewest) + static_cast<double>(kept.size()) > most_ranges) {
            return {};
        }
        for (auto count = std::max(fewest, 1LL); count <= most; ++count) {
            kept.push_back({std::max(range.low, (span - error) / static_cast<double>(count)),
                            std::min(range.high, (span + error) / static_cast<double>(count))});
        }
    }
    return kept;
}

// Finds a period that is no whole number of ticks, as 150 kHz has. `spans` are in rising order.
Time rounded_period(const std::vector<Time::rep>& spans, Time tick) {
    const auto error = static_cast<double>(tick.count());
    // Nearly any times fit a grid of under three ticks, and one under a microsecond is of no
    // matter.
    const PeriodRange all{std::max(3 * error, 1e3), static_cast<double>(spans.front()) + error};
    if (all.low > all.high) {
        return tick;
    }
    std::vector<PeriodRange> ranges{all};
    for (const Time::rep span : spans) {
        ranges = keep_divisors(ranges, static_cast<double>(span), error);
    }
    double longest = error;
    for (const PeriodRange& range : ranges) {
        longest = std::max(longest, (range.low + range.high) / 2);
    }
    return Time(std::llround(longest));
}

}  // namespace

Time infer_sample_period(std::span<const Sample> samples, Time tick) {
    // One frame of the display has this many, and nothing shorter can pass.
    constexpr std::size_t fewest_edges = 6;
    std::vector<Time> edges;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        if (samples[i].lines != samples[i - 1].lines) {
            edges.push_back(samples[i].time);
        }
    }
    if (edges.size() < fewest_edges) {
        return tick;
    }
    std::vector<Time::rep> spans;
    Time::rep divisor = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        spans.push_back((edges[i] - edges[i - 1]).count());
        spans.push_back((edges[i] - edges.front()).count());
        divisor = std::gcd(divisor, spans.back());
    }
    std::sort(spans.begin(), spans.end());
    return std::max({tick, Time(divisor), rounded_period(spans, tick)});
}

}  // namespace kitrig::captures
