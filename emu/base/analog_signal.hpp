#pragma once

#include <cmath>
#include <numbers>

namespace kitrig::emu::inline base {

// What a potentiometer or a signal generator gives.
struct AnalogSignal {
    enum class Shape { steady, sine, triangle, square };

    Shape shape = Shape::steady;
    double low_volts = 0;  // a steady signal has only this one
    double high_volts = 0;
    double hertz = 0;

    // Every wave begins halfway up, rising.
    double volts_at(double seconds) const {
        const double angle = 2 * std::numbers::pi * std::fmod(seconds * hertz, 1.0);
        double swing = -1;
        switch (shape) {
            case Shape::steady: break;
            case Shape::sine: swing = std::sin(angle); break;
            case Shape::triangle: swing = std::asin(std::sin(angle)) * 2 / std::numbers::pi; break;
            case Shape::square: swing = angle < std::numbers::pi ? 1 : -1; break;
        }
        return low_volts + (high_volts - low_volts) * (swing + 1) / 2;
    }
};

}  // namespace kitrig::emu::inline base
