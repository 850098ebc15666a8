#include "host/drive/keylink/dry_run.hpp"

#include "host/base/errors.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::keylink {

DryRun::DryRun(const Reference& reference, std::uint64_t seed)
    : probe_(sim::make_model_probe(
          {reference.profile, reference.rom, {}, seed, reference.skip_loops})),
      session_(*probe_, reference) {}

std::unique_ptr<FastLink> DryRun::start_link(std::shared_ptr<const LinkCode> code,
                                             const std::string& launch) {
    try {
        return FastLink::start(session_, std::move(code), launch, drive::MonitorDriver(session_));
    } catch (const RigError&) {
        // This PROM drives the matrix in a way that the link cannot work with.
        return nullptr;
    }
}

std::optional<std::string> working_launch(const Reference& reference,
                                          const std::shared_ptr<const LinkCode>& code) {
    for (const std::string& launch : drive::monitor_keys(*reference.profile).launches) {
        const auto starts = [&](std::uint64_t seed) {
            return DryRun(reference, seed).start_link(code, launch) != nullptr;
        };
        if (starts(1) && starts(2)) {
            return launch;
        }
    }
    return std::nullopt;
}

}  // namespace kitrig::keylink
