#include "host/io/reports/html_digits.hpp"

#include <fmt/core.h>

#include <array>

#include "host/io/reports/html_text.hpp"

namespace kitrig::reports {
namespace {

constexpr std::size_t digit_pitch = 26;

std::string segment_outlines(unsigned segments) {
    constexpr std::array<const char*, 7> starts{"M7 5",  "M22 6", "M22 21", "M7 35",
                                                "M6 21", "M6 6",  "M7 20"};
    constexpr unsigned horizontal = 0b1001001;
    std::string path;
    for (std::size_t segment = 0; segment < starts.size(); ++segment) {
        if ((segments >> segment & 1) != 0) {
            path += starts.at(segment);
            path +=
                (horizontal >> segment & 1) != 0 ? "l2-2h10l2 2-2 2h-10z" : "l2 2v9l-2 2-2-2v-9z";
        }
    }
    return path;
}

}  // namespace

std::string HtmlDigits::draw(const Display& display, const Display& other) {
    if (display.empty()) {
        return R"(<span class="quiet">not read</span>)";
    }
    const std::string text = html_text(report_.text_of(display));
    std::string svg =
        fmt::format(R"(<svg class="digits" role="img" viewBox="0 0 {} 44"><title>{} ({})</title>)",
                    display.size() * digit_pitch + 4, text, segments_text(display));
    for (std::size_t digit = 0; digit < display.size(); ++digit) {
        patterns_.insert(display[digit]);
        svg += fmt::format(R"(<use href="#g{:02X}" x="{}"/>)", display[digit], digit * digit_pitch);
        if (digit < other.size() && other[digit] != display[digit]) {
            svg += fmt::format(R"(<path class="wrong" d="M{} 40h20v3h-20z"/>)",
                               digit * digit_pitch + 4);
        }
    }
    return svg + "</svg>";
}

std::string HtmlDigits::definitions() const {
    std::string svg = R"(<svg width="0" height="0" aria-hidden="true"><defs>)";
    for (const std::uint8_t pattern : patterns_) {
        svg += fmt::format(
            R"(<g id="g{:02X}"><path opacity=".1" d="{}"/><path class="lit" d="{}"/></g>)", pattern,
            segment_outlines(~pattern), segment_outlines(pattern));
    }
    return svg + "</defs></svg>\n";
}

}  // namespace kitrig::reports
