#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/drive/keylink/fast_link.hpp"

namespace kitrig::keylink {

// The reference behind a probe of its own, to try out what a board will be asked to do.
class DryRun {
public:
    DryRun(const Reference& reference, std::uint64_t seed);

    drive::Session& session() { return session_; }
    // Null if the loader does not start.
    std::unique_ptr<FastLink> start_link(std::shared_ptr<const LinkCode> code,
                                         const std::string& launch);

private:
    std::unique_ptr<Probe> probe_;
    drive::Session session_;
};

// The first of the profile's ways to launch with which the loader starts on the reference,
// whatever its RAM holds.
std::optional<std::string> working_launch(const Reference& reference,
                                          const std::shared_ptr<const LinkCode>& code);

}  // namespace kitrig::keylink
