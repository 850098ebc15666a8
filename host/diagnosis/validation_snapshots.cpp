#include "host/diagnosis/validation_snapshots.hpp"

#include <algorithm>

namespace kitrig::diagnosis {

Verdict VirtualRun::finish() {
    while (!validation.is_done()) {
        validation.run_next_part();
    }
    return Report{.checks = validation.checks()}.verdict();
}

ValidationSnapshots::ValidationSnapshots(const validation::ValidationPlan& plan, std::uint64_t seed,
                                         std::size_t link_place, bool is_rough)
    : plan_(plan),
      options_{plan.reference.profile, plan.reference.rom, {}, seed, plan.reference.skip_loops},
      use_(*plan.reference.profile) {
    options_.rough = is_rough;
    sim::BoardSetup watched = options_;
    watched.use = &use_;
    VirtualRun run(plan, watched);
    run.validation.pass_over_link_places(link_place);
    snapshots_.push_back(std::make_unique<const VirtualRun>(run));
    while (!run.validation.is_done()) {
        use_.begin_stage(snapshots_.size());
        run.validation.run_next_part();
        snapshots_.push_back(std::make_unique<const VirtualRun>(run));
    }
}

std::unique_ptr<VirtualRun> ValidationSnapshots::from_power_on(const emu::Fault& fault,
                                                               drive::SessionHooks hooks) const {
    sim::BoardSetup faulty = options_;
    faulty.faults = {fault};
    return std::make_unique<VirtualRun>(plan_, faulty, std::move(hooks));
}

std::unique_ptr<VirtualRun> ValidationSnapshots::from_first_effect(const emu::Fault& fault) const {
    const std::size_t stage = use_.first_stage(fault);
    return stage == 0 ? from_power_on(fault) : from_part(stage - 1, fault);
}

std::unique_ptr<VirtualRun> ValidationSnapshots::from_part(std::size_t part,
                                                           const emu::Fault& fault) const {
    auto run = std::make_unique<VirtualRun>(*snapshots_[std::min(part, snapshots_.size() - 1)]);
    run->probe.inject({&fault, 1});
    return run;
}

}  // namespace kitrig::diagnosis
