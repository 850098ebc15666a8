#include "host/io/tapes/tape_edges.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/io/tapes/kansas_city.hpp"

namespace kitrig::tapes {
namespace {

// The mean over `seconds` around each sample. Being symmetrical, it delays neither tone.
std::vector<float> moving_mean(const std::vector<float>& samples, double rate, double seconds) {
    const auto reach = static_cast<std::size_t>(seconds * rate / 2);
    std::vector<float> means(samples.size());
    double sum = 0;
    for (std::size_t index = 0; index < samples.size() + reach; ++index) {
        sum += index < samples.size() ? samples[index] : 0;
        sum -= index > 2 * reach ? samples[index - 2 * reach - 1] : 0;
        if (index >= reach) {
            means[index - reach] = static_cast<float>(sum / static_cast<double>(2 * reach + 1));
        }
    }
    return means;
}

std::vector<float> tape_band(const Sound& sound) {
    std::vector<float> band = moving_mean(sound.samples, sound.rate, 0.4 / kansas_city::one_hertz);
    const std::vector<float> hum = moving_mean(band, sound.rate, 2 / kansas_city::zero_hertz);
    std::transform(band.begin(), band.end(), hum.begin(), band.begin(), std::minus<>());
    return band;
}

}  // namespace

emu::TapeEdges tape_edges(const std::vector<Sound>& channels) {
    std::vector<float> band;
    double most_energy = 0;
    for (const Sound& channel : channels) {
        std::vector<float> filtered = tape_band(channel);
        const double energy =
            std::inner_product(filtered.begin(), filtered.end(), filtered.begin(), 0.0);
        if (energy > most_energy) {
            most_energy = energy;
            band = std::move(filtered);
        }
    }
    emu::TapeEdges edges;
    double crossing = 0;
    for (std::size_t index = 1; index < band.size(); ++index) {
        const double threshold = 0.3 * std::sqrt(most_energy / static_cast<double>(band.size()));
        const double towards_next = edges.size() % 2 == 0 ? -1 : 1;
        const double before = towards_next * band[index - 1];
        const double level = towards_next * band[index];
        if (before <= 0 && level > 0) {
            crossing = static_cast<double>(index) - level / (level - before);
        }
        if (level > threshold) {
            edges.push_back(crossing / channels.front().rate);
        }
    }
    return edges;
}

}  // namespace kitrig::tapes
