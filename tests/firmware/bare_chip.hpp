#pragma once

#include <functional>
#include <vector>

#include "host/bench/simulated_chip.hpp"

namespace kitrig {

// In place of a board: a test gives the lines as a function of time and sees when each contact
// really switched.
struct ScriptedWiring final : bench::ChipWiring {
    std::function<emu::Lines(Time)> lines = [](Time) { return emu::Lines{0}; };
    bool has_board_power = true;
    std::vector<Sample> contact_changes;

    emu::Lines lines_at(Time now) override { return lines(now); }
    void drive_contacts(Time now, emu::Contacts closed) override {
        contact_changes.push_back({now, 0, closed});
    }
    bool is_powered() const override { return has_board_power; }
};

// The firmware with its port open.
class BareChip final : public bench::SimulatedChip {
public:
    explicit BareChip(
        const std::shared_ptr<ScriptedWiring>& script = std::make_shared<ScriptedWiring>(),
        InterruptTiming timing = InterruptTiming::simavr)
        : bench::SimulatedChip(script, timing), wiring(*script) {
        control({0x21, 0x22, 3, 0, 0}, {});
    }

    ScriptedWiring& wiring;
};

}  // namespace kitrig
