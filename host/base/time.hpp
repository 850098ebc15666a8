#pragma once

#include <chrono>

namespace kitrig::inline base {

// A moment on the clock of the probe or of a capture, or a span between two.
using Time = std::chrono::nanoseconds;

constexpr double to_seconds(Time time) {
    return std::chrono::duration<double>(time).count();
}

constexpr Time from_seconds(double seconds) {
    return Time(static_cast<Time::rep>(seconds * 1e9 + (seconds < 0 ? -0.5 : 0.5)));
}

}  // namespace kitrig::inline base
