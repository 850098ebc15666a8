#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "emu/base/analog_signal.hpp"
#include "emu/base/signals.hpp"

namespace kitrig::emu::inline chips {

// An input of the board that the probe works with a run of its spare contacts.
struct Control {
    // A closed switch or button gives 0. A closed contact of an ADC's ladder gives 1.
    enum class Kind { button, switches, ladder };

    std::string name;
    Kind kind = Kind::button;
    Contact first_contact = 0;
    int width = 1;

    Contacts contacts() const { return (contact_bit(width) - 1) << first_contact; }
};

// An output of the board that the probe reads on its auxiliary lines.
struct Indicator {
    enum class Kind { leds, dac, speaker };

    std::string name;
    Kind kind = Kind::leds;
    std::vector<int> lines;  // bits of Lines, the least significant first
    bool is_active_high = true;
    double zero_volts = 0;  // of a DAC, at code 00
    double volts_per_step = 0;

    // The lit LEDs, the DAC's code, or the speaker's drivers that conduct.
    unsigned value(Lines levels) const {
        unsigned bits = 0;
        for (std::size_t bit = 0; bit < lines.size(); ++bit) {
            bits |= has_bit(levels, lines[bit]) == is_active_high ? 1U << bit : 0;
        }
        return bits;
    }
    double volts(unsigned code) const { return zero_volts + code * volts_per_step; }
};

struct AdcSetup {
    double full_scale_volts = 5;
    double conversion_seconds = 100e-6;
    AnalogSignal input;
    std::optional<Control> ladder;  // gives the input instead
};

// When the cassette input changes, in seconds from the start of the tape. The first is a fall.
using TapeEdges = std::vector<double>;

// What is attached to a board.
struct LabSetup {
    std::vector<Control> controls;
    std::vector<Indicator> indicators;
    std::optional<AdcSetup> adc;
    std::optional<int> cassette_line;       // the bit of Lines on which the board records a tape
    std::shared_ptr<const TapeEdges> tape;  // in the player, if any
};

}  // namespace kitrig::emu::inline chips
