#pragma once

#include "host/device/discovery.hpp"

namespace kitrig::device {

// Keeps other programs off a probe, whichever transport they use. The lock is on the device's
// folder in sysfs, so it holds between users, needs no file and ends with the process.
class ProbeLock {
public:
    // Throws RigError if the probe is in use.
    explicit ProbeLock(const AttachedProbe& probe);
    ~ProbeLock();
    ProbeLock(const ProbeLock&) = delete;
    ProbeLock& operator=(const ProbeLock&) = delete;

private:
    int folder_;
};

}  // namespace kitrig::device
