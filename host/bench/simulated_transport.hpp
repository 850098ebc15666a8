#pragma once

#include <memory>
#include <vector>

#include "host/bench/simulated_chip.hpp"
#include "host/device/transport.hpp"
#include "host/sim/seeded_random.hpp"

namespace kitrig::bench {

// The host's end of the USB to a simulated probe, in the probe's time and with seeded delays.
class SimulatedTransport final : public device::Transport {
public:
    SimulatedTransport(std::shared_ptr<SimulatedChip> device, std::uint64_t seed)
        : device_(std::move(device)), random_(seed, sim::Purpose::delays) {}

    std::string name() const override { return "virtual"; }
    Time now() const override { return device_->now(); }
    std::size_t read(std::span<std::uint8_t> buffer, Time timeout) override;
    std::size_t write(std::span<const std::uint8_t> bytes, Time timeout) override;

private:
    void pass_packet_time();
    void pass_delay();

    std::shared_ptr<SimulatedChip> device_;
    sim::BoardRandom random_;
    std::vector<std::uint8_t> received_;
};

}  // namespace kitrig::bench
