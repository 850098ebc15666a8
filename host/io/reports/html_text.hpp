#pragma once

#include <string>
#include <string_view>

#include "host/io/reports/wording.hpp"

namespace kitrig::reports {

// Safe as the content of an element or of a quoted attribute.
inline std::string html_text(std::string_view text) {
    std::string escaped;
    for (const char character : visible_text(text)) {
        switch (character) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default: escaped += character;
        }
    }
    return escaped;
}

}  // namespace kitrig::reports
