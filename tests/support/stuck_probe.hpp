#pragma once

#include <stdexcept>

#include "host/sim/model_probe.hpp"

namespace kitrig::test {

// A probe that goes on sampling, but leaves contact changes in its queue for ever.
class StuckProbe final : public Probe {
public:
    enum class Stuck { single_changes, all_changes };

    StuckProbe(const sim::BoardSetup& setup, Stuck stuck) : probe_(setup), stuck_(stuck) {}

    const ProbeInfo& info() const override { return probe_.info(); }
    Time earliest_start() const override { return probe_.earliest_start(); }
    bool has_queued_changes() const override { return is_stuck_ || probe_.has_queued_changes(); }
    void set_contact(Time /*at*/, emu::Contact /*contact*/, bool /*closed*/) override {
        is_stuck_ = true;
    }
    void play(const ContactPattern& pattern) override {
        if (stuck_ == Stuck::all_changes) {
            is_stuck_ = true;
        } else {
            probe_.play(pattern);
        }
    }
    void read_until(Time until, std::vector<Sample>& samples) override {
        if (until > std::chrono::minutes(10)) {
            throw std::logic_error("the wait for a contact has no time-out");
        }
        probe_.read_until(until, samples);
    }

private:
    sim::ModelProbe probe_;
    Stuck stuck_;
    bool is_stuck_ = false;
};

}  // namespace kitrig::test
