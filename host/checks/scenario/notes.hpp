#pragma once

#include <string>
#include <vector>

#include "host/io/tapes/sound.hpp"

namespace kitrig::scenario {

struct Note {
    double start = 0;
    double seconds = 0;
    double hertz = 0;
    double volume = 0;  // the swing of the level

    // The nearest note of the equal scale in which A4 is 440 Hz, and how far above it this is.
    std::string name() const;
    double cents() const;
};

// Each stretch of four or more periods with one pitch and volume, from 20 Hz up.
std::vector<Note> measure_notes(const tapes::LevelTrace& drive);

std::string notes_csv(const std::vector<Note>& notes);
std::string notes_summary(const std::vector<Note>& notes);

}  // namespace kitrig::scenario
