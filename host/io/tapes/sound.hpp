#pragma once

#include <vector>

namespace kitrig::tapes {

// One channel, with samples from -1 to 1.
struct Sound {
    double rate = 0;
    std::vector<float> samples;
};

// A signal that holds each level until the next change.
struct LevelTrace {
    struct Change {
        double seconds;
        double level;
    };

    std::vector<Change> changes;
    double end = 0;

    // Calls come in order of time.
    void set(double seconds, double level) {
        if (changes.empty() || changes.back().level != level) {
            changes.push_back({seconds, level});
        }
        end = seconds;
    }
};

// As heard through a coupling capacitor. Levels from 0 to 1 stay within the range of a Sound.
Sound render_sound(const LevelTrace& trace, double rate);

}  // namespace kitrig::tapes
