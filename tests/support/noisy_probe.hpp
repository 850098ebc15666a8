#pragma once

#include <random>

#include "host/sim/model_probe.hpp"

namespace kitrig::test {

// A probe on bad wires: now and then a symbol of a pattern or a sensed level is wrong.
class NoisyProbe final : public Probe {
public:
    struct Noise {
        Time from{0};
        unsigned symbols_between_flips = 0;  // 0: never
        unsigned samples_between_flips = 0;
    };

    NoisyProbe(const sim::BoardSetup& bench, const Noise& noise)
        : probe_(bench), noise_(noise), random_(bench.seed) {}

    int flips() const { return flips_; }

    const ProbeInfo& info() const override { return probe_.info(); }
    Time earliest_start() const override { return probe_.earliest_start(); }
    bool has_queued_changes() const override { return probe_.has_queued_changes(); }
    void set_contact(Time at, emu::Contact contact, bool closed) override {
        probe_.set_contact(at, contact, closed);
    }

    void play(const ContactPattern& pattern) override {
        ContactPattern played = pattern;
        const bool is_key_press = played.closed.size() == 2;
        for (std::size_t index = 0; !is_key_press && index + 1 < played.closed.size(); ++index) {
            if (strikes(pattern.start, noise_.symbols_between_flips)) {
                played.closed[index].flip();
            }
        }
        probe_.play(played);
    }

    void read_until(Time until, std::vector<Sample>& samples) override {
        std::size_t index = samples.size();
        probe_.read_until(until, samples);
        for (; index < samples.size(); ++index) {
            if (strikes(samples[index].time, noise_.samples_between_flips)) {
                samples[index].lines ^= 1U << random_() % 7;
            }
        }
    }

private:
    bool strikes(Time time, unsigned period) {
        const bool is_hit = period != 0 && time >= noise_.from && random_() % period == 0;
        flips_ += is_hit ? 1 : 0;
        return is_hit;
    }

    sim::ModelProbe probe_;
    Noise noise_;
    std::mt19937 random_;
    int flips_ = 0;
};

}  // namespace kitrig::test
