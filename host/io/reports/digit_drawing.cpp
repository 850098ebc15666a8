#include "host/io/reports/digit_drawing.hpp"

namespace kitrig::reports {

std::array<std::string, 3> draw_digits(const Display& display) {
    std::array<std::string, 3> rows;
    for (const std::uint8_t segments : display) {
        const auto stroke = [segments](char segment, char lit) {
            return (segments >> (segment - 'a') & 1) != 0 ? lit : ' ';
        };
        rows[0] += {' ', stroke('a', '_'), ' ', ' '};
        rows[1] += {stroke('f', '|'), stroke('g', '_'), stroke('b', '|'), ' '};
        rows[2] += {stroke('e', '|'), stroke('d', '_'), stroke('c', '|'), ' '};
    }
    return rows;
}

std::string mark_differing_digits(const Display& expected, const Display& observed) {
    std::string marks;
    for (std::size_t digit = 0; digit < expected.size() && digit < observed.size(); ++digit) {
        marks += expected[digit] == observed[digit] ? "    " : "^^^ ";
    }
    marks.erase(marks.find_last_not_of(' ') + 1);
    return marks;
}

}  // namespace kitrig::reports
