#pragma once

#include <memory>
#include <vector>

#include "emu/board/memory_use.hpp"
#include "host/checks/validation/validation.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::diagnosis {

// One run of validate on the model probe.
struct VirtualRun {
    VirtualRun(const validation::ValidationPlan& plan, const sim::BoardSetup& setup,
               drive::SessionHooks hooks = {})
        : probe(setup, probe_options_for(*setup.profile)),
          validation(plan, probe, std::move(hooks)) {}
    VirtualRun(const VirtualRun& other) : probe(other.probe), validation(other.validation, probe) {}
    VirtualRun& operator=(const VirtualRun&) = delete;

    // Runs the remaining parts.
    Verdict finish();

    sim::ModelProbe probe;
    validation::Validation validation;
};

// A healthy virtual board that has been through validate, with a snapshot before each part. Any
// number of threads may start faulty runs from it.
class ValidationSnapshots {
public:
    // The plan must outlive it. The loader is typed at the plan's place number `link_place`.
    ValidationSnapshots(const validation::ValidationPlan& plan, std::uint64_t seed,
                        std::size_t link_place = 0, bool is_rough = false);

    const validation::ValidationPlan& plan() const { return plan_; }
    const ProbeInfo& probe_info() const { return snapshots_.back()->probe.info(); }
    const validation::Validation& healthy() const { return snapshots_.back()->validation; }

    std::unique_ptr<VirtualRun> from_power_on(const emu::Fault& fault,
                                              drive::SessionHooks hooks = {}) const;
    // Ends as from_power_on() does, but leaves out the parts in which the fault cannot matter.
    std::unique_ptr<VirtualRun> from_first_effect(const emu::Fault& fault) const;
    // The fault appears just before this part.
    std::unique_ptr<VirtualRun> from_part(std::size_t part, const emu::Fault& fault) const;

private:
    const validation::ValidationPlan& plan_;
    sim::BoardSetup options_;
    emu::MemoryUse use_;  // stage 0 is before validate, and stage n is its part n - 1
    std::vector<std::unique_ptr<const VirtualRun>> snapshots_;
};

}  // namespace kitrig::diagnosis
