#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "emu/circuit/circuit.hpp"

namespace kitrig::emu::inline board {

// Moves bits between a word of pins and the word of nets. Pins on consecutive nets move together,
// so a port costs one mask and one rotation.
class PinMap {
public:
    void connect(int pin, NetId net) {
        if (net == no_net) {
            return;
        }
        auto run = std::ranges::find(runs_, net - pin, &Run::distance);
        if (run == runs_.end()) {
            run = runs_.insert(run, {0, net - pin});
        }
        run->nets |= net_bit(net);
        nets_ |= net_bit(net);
        open_pins_ &= ~(Pins{1} << pin);
    }

    Nets nets() const { return nets_; }

    Pins to_pins(Nets nets) const {
        Pins pins = 0;
        for (const Run& run : runs_) {
            pins |= std::rotr(nets & run.nets, run.distance);
        }
        return pins;
    }
    // A pin with no net is high.
    Pins to_levels(Nets levels) const { return to_pins(levels) | open_pins_; }

    Nets to_nets(Pins pins) const {
        Nets nets = 0;
        for (const Run& run : runs_) {
            nets |= std::rotl(Nets{pins}, run.distance) & run.nets;
        }
        return nets;
    }

private:
    struct Run {
        Nets nets;
        int distance;
    };

    std::vector<Run> runs_;
    Nets nets_ = 0;
    Pins open_pins_ = ~Pins{0};
};

}  // namespace kitrig::emu::inline board
