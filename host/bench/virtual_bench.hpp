#pragma once

#include <memory>

#include "host/bench/simulated_chip.hpp"
#include "host/model/probe.hpp"
#include "host/model/probe_options.hpp"
#include "host/sim/board_setup.hpp"

namespace kitrig::bench {

// The probe's firmware in simavr, wired to a board that is already running. Benches on different
// threads are independent. `firmware` takes the place of the built-in image.
std::unique_ptr<SimulatedChip> make_virtual_bench(const sim::BoardSetup& bench,
                                                  std::span<const std::uint8_t> firmware = {});

// That bench in simulated time, behind the same link code as a real probe.
std::unique_ptr<Probe> make_virtual_probe(const sim::BoardSetup& bench,
                                          const ProbeOptions& options = {});

}  // namespace kitrig::bench
