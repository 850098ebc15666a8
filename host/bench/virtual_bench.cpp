#include "host/bench/virtual_bench.hpp"

#include "host/bench/live_board.hpp"
#include "host/bench/simulated_transport.hpp"
#include "host/device/firmware_probe.hpp"

namespace kitrig::bench {

std::unique_ptr<SimulatedChip> make_virtual_bench(const sim::BoardSetup& bench,
                                                  std::span<const std::uint8_t> firmware) {
    using Timing = SimulatedChip::InterruptTiming;
    return std::make_unique<SimulatedChip>(
        std::make_shared<LiveBoard>(sim::SimulatedBoard::realistic(bench)),
        bench.rough ? Timing::real_chip : Timing::simavr, firmware);
}

std::unique_ptr<Probe> make_virtual_probe(const sim::BoardSetup& bench,
                                          const ProbeOptions& options) {
    return device::connect_probe(
        std::make_unique<SimulatedTransport>(make_virtual_bench(bench), bench.seed), options);
}

}  // namespace kitrig::bench
