#include "host/io/reports/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "host/base/errors.hpp"

namespace kitrig::reports {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

int standard_output_error = 0;

std::string_view environment_value(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::size_t terminal_columns(std::FILE* stream) {
    winsize size{};
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::FILE* stream, std::string_view text) {
    const bool is_written =
        std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
    if (!is_written && stream == stdout && errno != EPIPE) {
        standard_output_error = errno;
    }
}

void refuse_if_output_was_lost() {
    if (standard_output_error != 0) {
        throw InputError("standard output", std::strerror(standard_output_error));
    }
}

bool is_terminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0 && environment_value("TERM") != "dumb";
}

bool takes_colour(std::FILE* stream) {
    return is_terminal(stream) && environment_value("NO_COLOR").empty();
}

void ProgressLine::show(std::string_view what, double fraction) {
    constexpr std::size_t bar_width = 24;
    constexpr std::chrono::milliseconds redraw_interval(80);
    const auto now = std::chrono::steady_clock::now();
    if (!is_enabled_ || (is_shown_ && now - drawn_at_ < redraw_interval)) {
        return;
    }
    fraction = std::clamp(fraction, 0.0, 1.0);
    const std::string bar(static_cast<std::size_t>(fraction * bar_width), '#');
    const std::string line =
        fmt::format("[{:<{}}] {:3.0f} %  {}", bar, bar_width, fraction * 100, what);
    // A line that wrapped could not be erased.
    print(stream_, std::string(erase_line) + line.substr(0, terminal_columns(stream_) - 1));
    is_shown_ = true;
    drawn_at_ = now;
}

void ProgressLine::clear() {
    if (is_shown_) {
        print(stream_, erase_line);
        is_shown_ = false;
    }
}

}  // namespace kitrig::reports
