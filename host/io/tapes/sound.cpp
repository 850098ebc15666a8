#include "host/io/tapes/sound.hpp"

#include <numbers>

namespace kitrig::tapes {

Sound render_sound(const LevelTrace& trace, double rate) {
    constexpr double coupling_hertz = 20;
    constexpr double gain = 0.9;
    Sound sound{rate, std::vector<float>(static_cast<std::size_t>(trace.end * rate))};
    double level = trace.changes.empty() ? 0 : trace.changes.front().level;
    double charge = level;
    auto next = trace.changes.begin();
    for (std::size_t index = 0; index < sound.samples.size(); ++index) {
        // The mean over the sample keeps the time of an edge that falls inside it.
        const auto end = static_cast<double>(index + 1);
        double mean = level;
        for (; next != trace.changes.end() && next->seconds * rate < end; ++next) {
            mean += (next->level - level) * (end - next->seconds * rate);
            level = next->level;
        }
        charge += (mean - charge) * 2 * std::numbers::pi * coupling_hertz / rate;
        sound.samples[index] = static_cast<float>(gain * (mean - charge));
    }
    return sound;
}

}  // namespace kitrig::tapes
