#include "host/io/tapes/kansas_city.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace kitrig::tapes::kansas_city {
namespace {

constexpr double turn = 2 * std::numbers::pi;
constexpr std::size_t slots_per_bit = 16;

using Phasors = std::vector<std::complex<float>>;

// How much of a tone each window holds, and in what phase. Element n ends with slot n.
Phasors tone_in_windows(const Sound& sound, double hertz, double slot_rate, std::size_t window) {
    const auto count = static_cast<double>(sound.samples.size());
    const double mean = std::accumulate(sound.samples.begin(), sound.samples.end(), 0.0) / count;
    const double slots_per_sample = slot_rate / sound.rate;
    Phasors slots(static_cast<std::size_t>(count * slots_per_sample) + window + 1);
    const std::complex<double> step = std::polar(1.0, -turn * hertz / sound.rate);
    std::complex<double> oscillator = 1;
    for (std::size_t index = 0; index < sound.samples.size(); ++index, oscillator *= step) {
        slots[static_cast<std::size_t>(static_cast<double>(index) * slots_per_sample)] +=
            std::complex<float>(oscillator * (sound.samples[index] - mean));
    }
    for (std::size_t end = slots.size(); end > 0; --end) {
        const std::complex<float>* const past = slots.data() + end;
        slots[end - 1] = std::accumulate(past - std::min(end, window), past, std::complex<float>());
    }
    return slots;
}

// Most of a tape is the tone of a 1, whose phase slips against the nominal tone's. The lag allows
// 12 % either way, and is no shorter than the window, so that noise adds no bias.
double measure_speed(const Sound& sound) {
    constexpr std::size_t lag = slots_per_bit / 2;
    constexpr double slot_rate = baud * slots_per_bit;
    const Phasors tone = tone_in_windows(sound, one_hertz, slot_rate, lag);
    std::complex<double> slip = 0;
    for (std::size_t slot = lag; slot < tone.size(); ++slot) {
        slip += tone[slot] * std::conj(tone[slot - lag]);
    }
    return 1 + std::arg(slip) / turn * slot_rate / lag / one_hertz;
}

std::vector<float> tone_strengths(const Sound& sound, double hertz, double slot_rate) {
    const Phasors tone = tone_in_windows(sound, hertz, slot_rate, slots_per_bit);
    std::vector<float> strengths(tone.size());
    std::transform(tone.begin(), tone.end(), strengths.begin(),
                   [](std::complex<float> each) { return std::sqrt(std::norm(each)); });
    return strengths;
}

// Two filters, each matched to one bit of its tone.
struct BitFilters {
    std::vector<float> zero;
    std::vector<float> one;

    bool is_one(std::size_t slot) const { return one[slot] >= zero[slot]; }

    // By how much the ten bits of a frame that starts there stand out.
    float clarity(std::size_t start) const {
        float sum = zero[start] - one[start];
        for (std::size_t bit = 1; bit < 10; ++bit) {
            sum += std::abs(one[start + bit * slots_per_bit] - zero[start + bit * slots_per_bit]);
        }
        return sum;
    }

    Frame frame_at(std::size_t start) const {
        Frame frame{.has_stop_bit = is_one(start + 9 * slots_per_bit), .strength = zero[start]};
        unsigned bits = 0;
        for (std::size_t bit = 0; bit < 9; ++bit) {
            const std::size_t slot = start + bit * slots_per_bit;
            const double stronger = std::max(zero[slot], one[slot]);
            const double weaker = std::min(zero[slot], one[slot]);
            bits |= is_one(slot) ? 1U << bit : 0;
            frame.strength = std::min(frame.strength, stronger);
            frame.doubt = std::max(frame.doubt, stronger > 0 ? weaker / stronger : 1);
        }
        frame.byte = bits >> 1;
        return frame;
    }
};

}  // namespace

Sound modulate(const std::vector<std::uint8_t>& bytes, double rate) {
    constexpr double level = 0.7;
    // Recorders and filters need a moment of tone at each end.
    constexpr std::size_t idle_bits = 60;
    std::vector<bool> bits(idle_bits, true);
    for (const std::uint8_t byte : bytes) {
        const unsigned frame = 0x600U | byte << 1;
        for (int bit = 0; bit < frame_bits; ++bit) {
            bits.push_back((frame >> bit & 1) != 0);
        }
    }
    bits.insert(bits.end(), idle_bits, true);
    Sound sound{rate, {}};
    for (std::size_t index = 0;; ++index) {
        const double seconds = static_cast<double>(index) / rate;
        const auto bit = static_cast<std::size_t>(seconds * baud);
        if (bit >= bits.size()) {
            return sound;
        }
        // A bit is whole periods of either tone, so the phase is continuous.
        const double hertz = bits[bit] ? one_hertz : zero_hertz;
        sound.samples.push_back(static_cast<float>(-level * std::sin(turn * hertz * seconds)));
    }
}

Reception demodulate(const Sound& sound) {
    constexpr std::size_t half_bit = slots_per_bit / 2;
    constexpr std::size_t leeway = 4;
    Reception reception{measure_speed(sound), {}};
    const double slot_rate = baud * slots_per_bit * reception.speed;
    const BitFilters filters{tone_strengths(sound, zero_hertz * reception.speed, slot_rate),
                             tone_strengths(sound, one_hertz * reception.speed, slot_rate)};
    for (std::size_t slot = 1; slot + 10 * slots_per_bit < filters.one.size(); ++slot) {
        // The filters cross when half of a start bit has entered them.
        if (!filters.is_one(slot - 1) || filters.is_one(slot) || filters.is_one(slot + half_bit)) {
            continue;
        }
        std::size_t start = slot + half_bit;
        for (std::size_t rival = start - leeway; rival <= slot + half_bit + leeway; ++rival) {
            start = filters.clarity(rival) > filters.clarity(start) ? rival : start;
        }
        Frame& frame = reception.frames.emplace_back(filters.frame_at(start));
        frame.seconds = (static_cast<double>(start) - slots_per_bit) / slot_rate;
        slot = start + 9 * slots_per_bit;
    }
    return reception;
}

}  // namespace kitrig::tapes::kansas_city
