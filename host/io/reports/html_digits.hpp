#pragma once

#include <set>
#include <string>

#include "host/model/report.hpp"

namespace kitrig::reports {

// Draws displays as SVG. Each pattern of segments is defined once for the page.
class HtmlDigits {
public:
    explicit HtmlDigits(const Report& report) : report_(report) {}

    // Underlines the digits that differ from `other`, unless that is empty.
    std::string draw(const Display& display, const Display& other = {});

    // For everything drawn so far.
    std::string definitions() const;

private:
    const Report& report_;
    std::set<std::uint8_t> patterns_;
};

}  // namespace kitrig::reports
