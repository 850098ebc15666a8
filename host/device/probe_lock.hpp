#pragma once

#include <dirent.h>

#include <memory>

#include "host/device/discovery.hpp"

namespace kitrig::device {

// Keeps other programs off a probe, whichever transport they use. The lock is on the device's
// folder in sysfs, so it holds between users, needs no file and ends with the process.
class ProbeLock {
public:
    // Throws RigError if the probe is in use.
    explicit ProbeLock(const AttachedProbe& probe);

private:
    std::unique_ptr<DIR, int (*)(DIR*)> folder_;
};

}  // namespace kitrig::device
