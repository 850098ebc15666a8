#pragma once

#include <chrono>
#include <cstdio>
#include <string_view>

namespace kitrig::reports {

// Writes and flushes. A failure does not disturb a run.
void print(std::FILE* stream, std::string_view text);

// Throws InputError if print() could not write standard output, unless its reader had just left.
void refuse_if_output_was_lost();

// A terminal that can redraw a line.
bool is_terminal(std::FILE* stream);

// A terminal, unless NO_COLOR is set.
bool takes_colour(std::FILE* stream);

// One line that is redrawn in place. It stays silent unless the stream is a terminal.
class ProgressLine {
public:
    explicit ProgressLine(std::FILE* stream) : stream_(stream), is_enabled_(is_terminal(stream)) {}
    ~ProgressLine() { clear(); }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void show(std::string_view what, double fraction);
    void clear();

private:
    std::FILE* stream_;
    bool is_enabled_;
    bool is_shown_ = false;
    std::chrono::steady_clock::time_point drawn_at_;
};

}  // namespace kitrig::reports
