#pragma once

#include <bit>
#include <cstdint>
#include <random>
#include <vector>

#include "emu/base/noise.hpp"
#include "host/model/sample.hpp"

namespace kitrig::sim {

// Random numbers that a seed fixes with every compiler, which the standard distributions do not.
template <typename Engine = std::mt19937_64>
class SeededRandom {
public:
    template <typename... Seed>
    explicit SeededRandom(std::uint64_t seed, Seed... more) : engine_(seed, more...) {}

    int below(std::size_t bound) { return static_cast<int>(engine_() % bound); }

    double between(double low, double high) {
        constexpr int unused_bits = std::countl_zero(std::uint64_t{Engine::max()});
        const auto top_bits = static_cast<double>(std::uint64_t{engine_()} << unused_bits >> 11);
        return low + (high - low) * top_bits * 0x1p-53;
    }
    Time between(Time low, Time high) {
        return from_seconds(between(to_seconds(low), to_seconds(high)));
    }

    template <typename Item>
    Item one_of(const std::vector<Item>& items) {
        return items[below(items.size())];
    }

private:
    Engine engine_;
};

// A simulated board has a stream for each purpose, apart from those of its RAM and floating reads.
enum class Purpose : std::uint64_t { clock = 1, relay, delays, roughness, spikes, openings };

// An engine of two words, since every snapshot of a board copies it.
class PurposeStream {
public:
    PurposeStream(std::uint64_t seed, Purpose purpose)
        : seed_(seed), next_(static_cast<std::uint64_t>(purpose) << 60) {}

    static constexpr std::uint32_t max() { return UINT32_MAX; }
    std::uint32_t operator()() {
        std::uint32_t bits = 0;
        for (int shift = 0; shift < 32; shift += 8) {
            bits |= std::uint32_t{emu::noise_byte(seed_, next_++)} << shift;
        }
        return bits;
    }

private:
    std::uint64_t seed_;
    std::uint64_t next_;
};
using BoardRandom = SeededRandom<PurposeStream>;

// From a call on the host to the wire, or back: up to a USB frame, and now and then two.
inline Time usb_delay(BoardRandom& random) {
    const std::chrono::milliseconds longest(random.between(0, 1) < 0.05 ? 2 : 1);
    return random.between(std::chrono::microseconds(50), longest);
}

}  // namespace kitrig::sim
